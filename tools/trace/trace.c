/* Recognises a file's format, and reads it with that format's reader. */
#include "trace.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "log.h"
#include "rep.h"

enum { ENOUGH_VOTES = 200, MAX_LOOKAHEAD = 64 << 20 };
enum {
    NO_FORMAT = -1,
    REP,
    SHEET,
    RECORDER,
    MBED,
    MTRACE,
    VALGRIND,
    LTRACE,
    SERIAL,
    SERIAL_IDS,
    FORMATS
};

#define FROM_RESET                                                                                 \
    "Record again from the device's reset, with a slower or buffered port if calls were lost."
#define BY_PRELOAD "Record again with libtagheap-preload.so, which sees every call."

/* The earlier wins a tie. The alignment is that of the devices that write it, if they agree. */
static const struct {
    const char *key, *phrase;
    line_parser *parse;
    size_t alignment;
    const char *remedy;
} formats[FORMATS] = {
    {"rep", "a .rep file", NULL, 0, "Record again, and keep the whole file."},
    {"spreadsheet", "a spreadsheet", NULL, 0, NULL},
    {"recorder", "a log of tagheap's recorder", parse_recorder, 8, FROM_RESET},
    {"mbed", "an Mbed memory trace", parse_mbed, 8, FROM_RESET},
    {"mtrace", "an mtrace log", parse_mtrace, 16, BY_PRELOAD},
    {"valgrind", "a Valgrind log", parse_valgrind, 16, BY_PRELOAD},
    {"ltrace", "an ltrace log", parse_ltrace, 16, BY_PRELOAD},
    {"serial", "a serial log", parse_serial_addresses, 8, FROM_RESET},
    {"serial", "a serial log", parse_serial_ids, 8, FROM_RESET},
};

static void count_request(log_state *state, log_event event)
{
    state->requests +=
        (event.kind == REQUEST && event.address != 0 && (event.old == 0 || event.label == 0)) ||
        (event.kind == LOSS && event.address != 0) || event.kind == UNTRACED;
}

/* The first log format in which the line is a request that succeeded, or -1. After a #, only a
 * device's are looked for. Among strange bytes, a call with ids may be chance. */
static int log_format_of(const line_reader *reader, bool is_comment, log_state *states)
{
    for (int format = RECORDER; format < FORMATS - (reader->flaw != NULL); format++) {
        states[format].hear = count_request;
        states[format].requests = 0;
        if ((!is_comment || formats[format].alignment == 8) &&
            formats[format].parse(&states[format], reader->text) &&
            (format == RECORDER || states[format].requests != 0))
            return format;
    }
    return -1;
}

/* The first requests vote, so that one mistyped line does not make a log of a .rep file. Calls
 * after a # count only in a file that is not a .rep file as well. ltrace's whole log is looked at. */
static int recognise(line_reader *reader, log_state *states)
{
    unsigned votes[FORMATS] = {0};
    int leader = REP;
    bool all_rep = true, has_rep_call = false, has_headings = false;
    bool hints_at_rep = false; /* then the .rep reader can say what is wrong with a line */
    while (reader->position < MAX_LOOKAHEAD && next_line(reader)) {
        if (votes[leader] == 0 && read_headings(reader, &(sheet_columns){0}))
            return SHEET;
        rep_shape shape = shape_of(reader);
        has_headings = has_rep_call ? has_headings : !all_rep && reader->has_tab;
        all_rep = all_rep && shape >= REP_FILLER;
        hints_at_rep = hints_at_rep || shape == REP_MISTYPED;
        has_rep_call = has_rep_call || shape == REP_REQUEST || shape == REP_FREE;
        int format = shape == REP_REQUEST     ? (has_headings ? SHEET : REP)
                     : shape == SHEET_REQUEST ? SHEET
                                              : log_format_of(reader, shape >= REP_FILLER, states);
        if (format == RECORDER && !all_rep)
            return RECORDER;
        if (format >= 0 && ++votes[format] + (format < leader) > votes[leader])
            leader = format;
        if (votes[leader] >= ENOUGH_VOTES && (has_rep_call || !all_rep) && leader != LTRACE)
            break;
    }
    bool is_chance =
        leader == SERIAL_IDS && votes[leader] < 20 && 10 * votes[leader] < reader->number;
    bool is_binary = leader <= SHEET && reader->flaws > reader->number / 2 && reader->flaws > 2;
    if (is_chance || is_binary ||
        (!has_rep_call && votes[leader] == 0 && !all_rep && reader->problem == NULL &&
         !hints_at_rep))
        return NO_FORMAT;
    return all_rep && has_rep_call ? REP : leader;
}

static void warn(const builder *b, uint64_t count, const char *what)
{
    if (count != 0)
        fprintf(b->messages, "%s: warning: %s: %" PRIu64 "\n", b->name, what, count);
}

static void summarise(const builder *b, int format)
{
    const trace *result = b->result;
    fprintf(b->messages,
            "%s: read as %s; lines skipped: %" PRIu64 "; frees with no allocation: %" PRIu64 "\n",
            b->name, formats[format].phrase, result->skipped_lines, result->unmatched_frees);
    warn(b, result->missed_frees, "addresses handed out again with no free in between");
    warn(b, result->failed_requests, "requests that failed, and are left out");
    warn(b, result->untraced_results, "blocks kept to the end, since the log has no address");
    warn(b, result->unread_calls, "calls that could not be read");
}

static bool read_as(builder *b, int format, const log_state *first_look)
{
    rep_state rep = {.is_sheet = format == SHEET};
    log_state log = {hear_event, b, .known = first_look->known};
    line_parser *parse = formats[format].parse;
    b->result->format = formats[format].key;
    b->result->remedy = b->remedy = formats[format].remedy;
    b->result->device_alignment = formats[format].alignment;
    b->has_ids = format == SERIAL_IDS;
    b->reader.starts_a_record = format == RECORDER ? '@' : 0;
    while (!b->has_failed && next_line(&b->reader)) {
        if (b->reader.number > MAX_TRACE_LINES)
            return complain(b, "a trace may have at most %d lines", MAX_TRACE_LINES);
        log.line = b->reader.number;
        if (parse == NULL)
            b->has_failed = !read_rep_line(b, &rep);
        else if (b->reader.truncated && format != RECORDER)
            lose(&log, "the line is too long, and may hide a call");
        else if (!parse(&log, b->reader.text))
            b->result->skipped_lines += b->reader.text[0] != '\0';
    }
    if (b->has_failed || b->reader.problem != NULL)
        return !b->has_failed && complain(b, "%s", b->reader.problem);
    if (log.pending != NULL)
        lose(&log, log.pending);
    if (b->result->count == 0 && b->result->unread_calls != 0) {
        b->reader.number = b->result->doubt_line;
        return complain(b, "%s, and the trace has no call that can be read", b->result->doubt);
    }
    if (b->result->count == 0)
        return complain(b, "the trace has no calls%s",
                        b->result->failed_requests != 0 ? " that succeeded" : "");
    if (rep.is_recording && b->result->count < rep.header_calls) {
        b->result->unread_calls = rep.header_calls - b->result->count;
        doubt(b, "the recording is incomplete: it ends before its last call");
    }
    if (format != REP)
        summarise(b, format);
    if (b->result->doubt != NULL)
        fprintf(b->messages, "%s:%" PRIu64 ": warning: %s\n", b->name, b->result->doubt_line,
                b->result->doubt);
    return true;
}

bool read_trace(trace *result, FILE *file, const char *name, FILE *messages)
{
    *result = (trace){.slots = 1};
    builder b = {.result = result, .name = name, .messages = messages};
    log_state states[FORMATS] = {0};
    open_lines(&b.reader, file);
    const char *other = container_of(b.reader.bytes, b.reader.filled);
    int format = other == NULL ? recognise(&b.reader, states) : NO_FORMAT;
    if (format != NO_FORMAT)
        rewind_lines(&b.reader);
    bool ok = format != NO_FORMAT ? read_as(&b, format, &states[format])
              : other != NULL     ? complain(&b, "this is %s, and not a trace or a log", other)
                                  : complain(&b,
                                             "the file has no calls up to here, as a .rep file or as a "
                                                 "log of any known kind%s",
                                         b.reader.flaws > b.reader.number / 2
                                                 ? "; it is not text, as at a wrong baud rate"
                                                 : "");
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
