#include "rep.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "recording_marks.h"

enum { HEADER_LINES = 4, MAX_FIELDS = 5 };
static const char align_prefix[] = "align=";

typedef struct {
    char text[MAX_LINE + 1];
    const char *at[MAX_FIELDS]; /* NULL after the last */
} fields;

/* In a sheet, a comma inside quotes stays, so that "1,300" is refused and not read as 1. A
 * whole number may have a decimal point there, but 1.000 could be a thousand. */
static void split(fields *line, const char *text, bool is_sheet)
{
    size_t length = strcspn(text, "#");
    bool quoted = false;
    for (size_t i = 0; i < length; i++) {
        quoted ^= text[i] == '"';
        bool separates = text[i] == '"' || (!quoted && (text[i] == ',' || text[i] == ';'));
        line->text[i] = (char)(is_sheet && separates ? ' ' : text[i]);
    }
    line->text[length] = '\0';
    char *rest = NULL;
    for (int i = 0; i < MAX_FIELDS; i++) {
        char *field = strtok_r(i == 0 ? line->text : NULL, " ", &rest);
        char *point = is_sheet && field != NULL ? strchr(field + 1, '.') : NULL;
        if (point != NULL && (strcmp(point, ".0") == 0 || strcmp(point, ".00") == 0))
            *point = '\0';
        line->at[i] = field;
    }
}

static bool is_digits(const char *text)
{
    return text != NULL && *text != '\0' && text[strspn(text, "0123456789")] == '\0';
}

static int letter_of(const fields *line)
{
    int letter = line->at[0][1] == '\0' ? tolower((unsigned char)line->at[0][0]) : 0;
    return letter == 'a' || letter == 'r' || letter == 'f' ? letter : 0;
}

/* A header's values mean different things in different sets, so only its shape is looked at. */
static bool is_header(const fields *line)
{
    char *end;
    (void)strtod(line->at[0], &end);
    return *end == '\0' && !isalpha((unsigned char)line->at[0][0]) && line->at[1] == NULL;
}

static bool is_request(const fields *line)
{
    return line->at[0] != NULL && letter_of(line) != 0 && letter_of(line) != 'f' &&
           is_digits(line->at[1]) && (line->at[2] == NULL || is_digits(line->at[2]));
}

rep_shape shape_of(const line_reader *reader)
{
    fields line;
    if (reader->flaw != NULL)
        return NOT_REP;
    split(&line, reader->text, false);
    if (line.at[0] == NULL || is_header(&line))
        return REP_FILLER;
    if (is_request(&line))
        return REP_REQUEST;
    if (letter_of(&line) == 'f' && line.at[1] != NULL &&
        (is_digits(line.at[1]) || strcmp(line.at[1], "-1") == 0))
        return REP_FREE;
    bool has_a_verb = line.at[0][1] == '\0' && isalpha((unsigned char)line.at[0][0]);
    split(&line, reader->text, true);
    return is_request(&line) ? SHEET_REQUEST : has_a_verb ? REP_MISTYPED : NOT_REP;
}

static bool parse_number(const builder *b, const char *what, const char *text, uint64_t *number)
{
    if (!is_digits(text))
        return complain(b, "the %s \"%.40s\" is not a whole number of 0 or more", what, text);
    errno = 0;
    *number = strtoull(text, NULL, 10);
    return errno == 0 || complain(b, "the %s \"%.40s\" does not fit in 64 bits", what, text);
}

/* Leaves it in state->last_size. */
static bool parse_size(const builder *b, rep_state *state, const char *text)
{
    if (text != NULL) {
        state->has_size = true;
        return parse_number(b, "size", text, &state->last_size);
    }
    if (state->is_sheet)
        return complain(b, "the size is missing");
    if (!state->has_size)
        return complain(b, "the size is missing, and no earlier line gives one");
    if (!state->warned)
        complain(b,
                 "warning: no size; the size last given is used, here (%" PRIu64 ") and on any "
                 "later such line",
                 state->last_size);
    state->warned = true;
    return true;
}

static bool parse_alignment(const builder *b, const char *field, uint64_t *alignment)
{
    if (field == NULL)
        return true;
    const char *text = field + strlen(align_prefix);
    return parse_number(b, "alignment", text, alignment) &&
           ((*alignment != 0 && (*alignment & (*alignment - 1)) == 0) ||
            complain(b, "the alignment %s is not a power of two", text));
}

static bool parse_free(builder *b, const char *id_text)
{
    if (strcmp(id_text, "-1") == 0)
        return add_free(b, 0);
    uint64_t id = 0;
    if (!parse_number(b, "id", id_text, &id))
        return false;
    uint32_t slot = find_id(&b->ids, id);
    if (slot == 0)
        return complain(b, "id %" PRIu64 " is not live: never allocated, or already freed", id);
    return add_free(b, slot);
}

static bool parse_request(builder *b, rep_state *state, const fields *line)
{
    uint64_t id = 0;
    uint64_t alignment = 1;
    if (!parse_number(b, "id", line->at[1], &id) || !parse_size(b, state, line->at[2]) ||
        !parse_alignment(b, line->at[3], &alignment))
        return false;
    uint32_t slot = find_id(&b->ids, id);
    if (slot == 0)
        return add_allocation(b, id, state->last_size, alignment);
    if (letter_of(line) == 'a' && b->ids.slots[slot].size != 0)
        return complain(b, "id %" PRIu64 " is still live, from line %" PRIu64, id,
                        b->ids.slots[slot].line);
    /* A program may take a request for 0 bytes as the end of that id, and use it again. */
    if (alignment == 1)
        return add_resize(b, slot, state->last_size);
    return add_free(b, slot) && add_allocation(b, id, state->last_size, alignment);
}

static bool parse_call(builder *b, rep_state *state, const fields *line)
{
    int letter = letter_of(line);
    if (letter == 0)
        return complain(b, "expected \"a ID SIZE\", \"r ID SIZE\" or \"f ID\", found \"%.40s\"",
                        line->at[0]);
    if (line->at[1] == NULL)
        return complain(b, "the id is missing");
    bool aligned = letter == 'a' && line->at[3] != NULL &&
                   strncasecmp(line->at[3], align_prefix, strlen(align_prefix)) == 0;
    const char *extra = line->at[letter == 'f' ? 2 : aligned ? 4 : 3];
    if (extra != NULL)
        return complain(b, "unexpected \"%.40s\" after the call", extra);
    return letter == 'f' ? parse_free(b, line->at[1]) : parse_request(b, state, line);
}

/* Above a sheet's first call, unless it looks like a call mistyped. */
static bool is_title(const builder *b, const rep_state *state, const fields *line)
{
    if (!state->is_sheet || b->result->count != 0)
        return false;
    return line->at[0] == NULL || strlen(line->at[0]) > 2 || line->at[1] == NULL ||
           !isdigit((unsigned char)line->at[1][0]);
}

bool read_rep_line(builder *b, rep_state *state)
{
    fields line;
    if (strcmp(b->reader.text, RECORDING_INCOMPLETE) == 0)
        return complain(b, "the recording is incomplete, since it could not all be written; to use "
                           "the part that is there, delete this line");
    state->is_recording = state->is_recording || strcmp(b->reader.text, RECORDING_WHOLE) == 0;
    if (state->is_sheet && b->result->count == 0 && read_headings(&b->reader, &state->columns)) {
        state->has_headings = true;
        b->reader.separator = (unsigned char)state->columns.separator;
        b->result->skipped_lines++;
        return true;
    }
    if (state->has_headings && b->reader.truncated)
        return complain(b, "the line is too long");
    if (state->has_headings)
        put_cells_in_order(&b->reader, &state->columns);
    split(&line, b->reader.text, state->is_sheet);
    if (b->reader.flaw != NULL && !is_title(b, state, &line))
        return complain(b, "%s", b->reader.flaw);
    if (line.at[0] == NULL)
        return true;
    if (b->result->count == 0 && state->header_lines < HEADER_LINES && is_header(&line)) {
        if (++state->header_lines == 3)
            state->header_calls = strtoull(line.at[0], NULL, 10);
        return true;
    }
    if (!is_title(b, state, &line))
        return parse_call(b, state, &line);
    b->result->skipped_lines++;
    return true;
}
