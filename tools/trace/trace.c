#include "trace.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "ids.h"
#include "lines.h"

enum { HEADER_LINES = 4 };

typedef struct {
    trace *result;
    const char *name;
    FILE *messages;
    line_reader reader;
    id_table ids;
    size_t capacity;
    int header_lines;
    bool has_size, warned;
    uint64_t last_size, live_bytes;
} parser;

__attribute__((format(printf, 2, 3))) static bool complain(const parser *p, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    fprintf(p->messages, "%s:%" PRIu64 ": ", p->name, p->reader.number + (p->reader.number == 0));
    vfprintf(p->messages, format, args);
    fputc('\n', p->messages);
    va_end(args);
    return false;
}

static bool parse_number(const parser *p, const char *what, const char *text, uint64_t *number)
{
    if (text[strspn(text, "0123456789")] != '\0')
        return complain(p, "the %s \"%.40s\" is not a whole number of 0 or more", what, text);
    errno = 0;
    *number = strtoull(text, NULL, 10);
    return errno == 0 || complain(p, "the %s \"%.40s\" does not fit in 64 bits", what, text);
}

static bool parse_size(parser *p, const char *text, uint64_t *size)
{
    if (text != NULL) {
        if (!parse_number(p, "size", text, &p->last_size))
            return false;
        p->has_size = true;
    } else if (!p->has_size) {
        return complain(p, "the size is missing, and no earlier line gives one");
    } else if (!p->warned) {
        complain(p,
                 "warning: no size; the size last given is used, here (%" PRIu64 ") and on any "
                 "later such line",
                 p->last_size);
        p->warned = true;
    }
    *size = p->last_size;
    return true;
}

static void track_peak(parser *p, uint32_t slot, uint64_t size)
{
    if (p->result->peak_bytes == UINT64_MAX)
        return;
    p->live_bytes -= p->ids.slots[slot].size;
    p->live_bytes = size < UINT64_MAX - p->live_bytes ? p->live_bytes + size : UINT64_MAX;
    if (p->live_bytes > p->result->peak_bytes) {
        p->result->peak_bytes = p->live_bytes;
        p->result->peak_calls = p->result->count;
    }
}

static bool append(parser *p, unsigned kind, uint32_t slot, uint64_t size)
{
    trace *result = p->result;
    if (result->count == p->capacity) {
        p->capacity = 2 * p->capacity + 256;
        trace_call *calls = realloc(result->calls, p->capacity * sizeof *calls);
        if (calls == NULL)
            return complain(p, "out of memory");
        result->calls = calls;
    }
    result->calls[result->count++] =
        (trace_call){size, slot, p->reader.number & 0x3FFFFFFF, kind & 3};
    if (slot != 0) {
        track_peak(p, slot, size);
        p->ids.slots[slot].size = size;
        p->ids.slots[slot].line = p->reader.number;
    }
    return true;
}

static bool parse_free(parser *p, const char *id_text)
{
    if (strcmp(id_text, "-1") == 0)
        return append(p, TRACE_FREE, 0, 0);
    uint64_t id = 0;
    if (!parse_number(p, "id", id_text, &id))
        return false;
    uint32_t slot = find_id(&p->ids, id);
    if (slot == 0)
        return complain(p, "id %" PRIu64 " is not live: never allocated, or already freed", id);
    remove_id(&p->ids, slot);
    return append(p, TRACE_FREE, slot, 0);
}

static bool parse_request(parser *p, unsigned kind, const char *id_text, const char *size_text)
{
    uint64_t id = 0;
    uint64_t size = 0;
    if (!parse_number(p, "id", id_text, &id) || !parse_size(p, size_text, &size))
        return false;
    uint32_t slot = find_id(&p->ids, id);
    if (slot == 0) {
        slot = add_id(&p->ids, id);
        return slot != 0 ? append(p, TRACE_ALLOC, slot, size) : complain(p, "out of memory");
    }
    if (kind == TRACE_ALLOC && p->ids.slots[slot].size != 0)
        return complain(p, "id %" PRIu64 " is still live, from line %" PRIu64, id,
                        p->ids.slots[slot].line);
    /* A program may take a request for 0 bytes as the end of that id, and use it again. */
    return append(p, TRACE_REALLOC, slot, size);
}

/* Its values mean different things in different sets, so only its shape is looked at. */
static bool is_header(const parser *p, const char *text)
{
    char *end;
    (void)strtod(text, &end);
    return p->result->count == 0 && p->header_lines < HEADER_LINES && *end == '\0' &&
           !isalpha((unsigned char)text[0]);
}

static bool parse_line(parser *p, char *text)
{
    if (p->reader.number > MAX_TRACE_LINES)
        return complain(p, "a trace may have at most %d lines", MAX_TRACE_LINES);
    if (text[0] == '\0')
        return true;
    if (is_header(p, text)) {
        p->header_lines++;
        return true;
    }
    const char *verb = strsep(&text, " ");
    const char *id = strsep(&text, " ");
    int letter = verb[1] == '\0' ? tolower((unsigned char)verb[0]) : 0;
    if (letter != 'a' && letter != 'r' && letter != 'f')
        return complain(p, "expected \"a ID SIZE\", \"r ID SIZE\" or \"f ID\", found \"%.40s\"",
                        verb);
    if (id == NULL)
        return complain(p, "the id is missing");
    const char *size = letter != 'f' ? strsep(&text, " ") : NULL;
    if (text != NULL)
        return complain(p, "unexpected \"%.40s\" after the call", text);
    return letter == 'f' ? parse_free(p, id)
                         : parse_request(p, letter == 'a' ? TRACE_ALLOC : TRACE_REALLOC, id, size);
}

bool read_trace(trace *result, FILE *file, const char *name, FILE *messages)
{
    *result = (trace){0};
    parser p = {.result = result, .name = name, .messages = messages};
    open_lines(&p.reader, file);
    bool ok = true;
    while (ok && next_line(&p.reader))
        ok = parse_line(&p, p.reader.text);
    if (ok && p.reader.problem != NULL)
        ok = complain(&p, "%s", p.reader.problem);
    if (ok && result->count == 0)
        ok = complain(&p, "the trace has no calls");
    result->slots = (size_t)p.ids.used + 1;
    result->lines = p.reader.number;
    free_ids(&p.ids);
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
