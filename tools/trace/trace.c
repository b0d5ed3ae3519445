/* Recognises a file's format, and reads it with that format's reader. */
#include "trace.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "log.h"
#include "rep.h"

enum { ENOUGH_VOTES = 200, MAX_LOOKAHEAD = 64 << 20 };
enum { NO_FORMAT = -1, REP, SHEET, RECORDER, MBED };

/* The earlier wins a tie. */
static const struct {
    const char *key, *phrase;
    line_parser *parse;
} formats[] = {
    [REP] = {"rep", "a .rep file", NULL},
    [SHEET] = {"spreadsheet", "a spreadsheet", NULL},
    [RECORDER] = {"recorder", "a log of tagheap's recorder", parse_recorder},
    [MBED] = {"mbed", "an Mbed memory trace", parse_mbed},
    {"mtrace", "an mtrace log", parse_mtrace},
    {"valgrind", "a Valgrind log", parse_valgrind},
    {"ltrace", "an ltrace log", parse_ltrace},
    {"serial", "a serial log", parse_serial_addresses},
    {"serial", "a serial log", parse_serial_ids},
};
enum { FORMATS = sizeof formats / sizeof *formats };

/* The first log format in which the line is a request that succeeded, or -1. */
static int log_format_of(const char *text, bool is_comment, log_state *states)
{
    for (int format = RECORDER; format < FORMATS; format++) {
        log_event event = {0};
        if ((!is_comment || format == MBED) &&
            formats[format].parse(&states[format], text, &event) &&
            (format == RECORDER || (event.kind == REQUEST && event.address != 0) ||
             event.kind == UNTRACED))
            return format;
    }
    return -1;
}

/* The first requests vote, so that one mistyped line does not make a log of a .rep file. Mbed's
 * lines are .rep comments, so they count only in a file that is not a .rep file as well. */
static int recognise(line_reader *reader, log_state *states)
{
    unsigned votes[FORMATS] = {0};
    int leader = REP;
    bool all_rep = true;
    bool has_rep_call = false;
    bool hints_at_rep = false; /* then the .rep reader can say what is wrong with a line */
    while (reader->position < MAX_LOOKAHEAD && next_line(reader)) {
        rep_shape shape = shape_of(reader);
        all_rep = all_rep && shape >= REP_FILLER;
        hints_at_rep = hints_at_rep || shape == REP_MISTYPED;
        has_rep_call = has_rep_call || shape == REP_REQUEST || shape == REP_FREE;
        int format = shape == REP_REQUEST ? REP
                     : shape == SHEET_REQUEST
                         ? SHEET
                         : log_format_of(reader->text, shape >= REP_FILLER, states);
        if (format == RECORDER && !all_rep)
            return RECORDER;
        if (format >= 0 && ++votes[format] + (format < leader) > votes[leader])
            leader = format;
        if (votes[leader] >= ENOUGH_VOTES && (has_rep_call || !all_rep))
            break;
    }
    if (!has_rep_call && votes[leader] == 0 && !all_rep && reader->problem == NULL && !hints_at_rep)
        return NO_FORMAT;
    return all_rep && has_rep_call ? REP : leader;
}

static void tell(const builder *b, uint64_t count, const char *what)
{
    if (count != 0)
        fprintf(b->messages, "%s: warning: %s: %" PRIu64 "\n", b->name, what, count);
}

static void summarise(const builder *b, int format, const log_state *state)
{
    const trace *result = b->result;
    fprintf(b->messages,
            "%s: read as %s; lines skipped: %" PRIu64 "; frees with no allocation: %" PRIu64 "\n",
            b->name, formats[format].phrase, result->skipped_lines, result->unmatched_frees);
    tell(b, result->missed_frees, "addresses handed out again with no free in between");
    tell(b, result->failed_requests, "requests that failed, and are left out");
    tell(b, result->untraced_results, "blocks kept to the end, since the log has no address");
    if (state->damaged_line)
        fprintf(b->messages, "%s: warning: the recording's last line is damaged, and is left out\n",
                b->name);
}

static bool read_as(builder *b, int format)
{
    rep_state rep = {.is_sheet = format == SHEET};
    log_state log = {0};
    line_parser *parse = formats[format].parse;
    b->result->format = formats[format].key;
    while (next_line(&b->reader)) {
        if (b->reader.number > MAX_TRACE_LINES)
            return complain(b, "a trace may have at most %d lines", MAX_TRACE_LINES);
        if (!(parse != NULL ? read_log_line(b, parse, &log) : read_rep_line(b, &rep)))
            return false;
    }
    if (b->reader.problem != NULL)
        return complain(b, "%s", b->reader.problem);
    if (b->result->count == 0)
        return complain(b, "the trace has no calls");
    if (rep.is_recording && b->result->count < rep.header_calls)
        complain(b,
                 "warning: the recording is incomplete: it ends after %zu of its %" PRIu64 " calls",
                 b->result->count, rep.header_calls);
    if (format != REP)
        summarise(b, format, &log);
    return true;
}

bool read_trace(trace *result, FILE *file, const char *name, FILE *messages)
{
    *result = (trace){.slots = 1};
    builder b = {.result = result, .name = name, .messages = messages};
    log_state states[FORMATS] = {0};
    open_lines(&b.reader, file);
    int format = recognise(&b.reader, states);
    if (format != NO_FORMAT)
        rewind_lines(&b.reader);
    bool ok =
        format != NO_FORMAT
            ? read_as(&b, format)
            : complain(
                  &b,
                  "the file has no calls up to here, as a .rep file or as a log of any known kind");
    result->lines = b.reader.number;
    close_lines(&b.reader);
    free_ids(&b.ids);
    if (!ok)
        free_trace(result);
    return ok;
}

bool load_trace(trace *result, const char *path)
{
    if (strcmp(path, "-") == 0)
        return read_trace(result, stdin, "<stdin>", stderr);
    FILE *file = fopen(path, "rb");
    if (file == NULL) {
        fprintf(stderr, "%s: %s\n", path, strerror(errno));
        return false;
    }
    bool ok = read_trace(result, file, path, stderr);
    fclose(file);
    return ok;
}

void free_trace(trace *loaded)
{
    free(loaded->calls);
    *loaded = (trace){0};
}
