#include "lines.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { NO_BREAK_SPACE = 0xA0, BYTE_ORDER_MARK = 0xFEFF, DOS_END_OF_FILE = 0x1A, OTHER = 0xFFFD };
enum { ESCAPE = 0x1B, CHUNK = 1 << 14, WIDEST_CHARACTER = 2 };

static void read_chunk(line_reader *reader)
{
    if (reader->rewound && reader->position > WIDEST_CHARACTER) { /* one may be read again */
        size_t done = reader->position - WIDEST_CHARACTER;
        reader->filled -= done;
        memmove(reader->bytes, reader->bytes + done, reader->filled);
        reader->position -= done;
    }
    if (reader->capacity - reader->filled < CHUNK) {
        unsigned char *bytes = realloc(reader->bytes, 2 * reader->capacity + CHUNK);
        if (bytes == NULL) {
            reader->problem = "out of memory";
            return;
        }
        reader->bytes = bytes;
        reader->capacity = 2 * reader->capacity + CHUNK;
    }
    reader->filled += fread(reader->bytes + reader->filled, 1, CHUNK, reader->file);
    if (ferror(reader->file))
        reader->problem = strerror(errno);
}

static int peek(line_reader *reader, size_t ahead)
{
    if (reader->position + ahead >= reader->filled && !feof(reader->file))
        read_chunk(reader);
    return reader->position + ahead < reader->filled ? reader->bytes[reader->position + ahead]
                                                     : EOF;
}

static int next_byte(line_reader *reader)
{
    int byte = peek(reader, 0);
    reader->position += byte != EOF;
    return byte;
}

const char *container_of(const unsigned char *bytes, size_t size)
{
    return size < 4                              ? NULL
           : memcmp(bytes, "\177ELF", 4) == 0    ? "an ELF file"
           : memcmp(bytes, "\37\213\10", 3) == 0 ? "a gzip file"
           : memcmp(bytes, "PK\3\4", 4) == 0     ? "a zip file or a workbook"
                                                 : NULL;
}

/* `high` is which byte of a pair is the high one. Noise at reset can look like a byte-order mark or
 * a wide character, so it is the spaces and line ends that decide. */
static bool is_utf16(line_reader *reader, size_t high)
{
    long lead = 0;
    for (size_t i = 0; i < CHUNK / 4 && peek(reader, i) != EOF; i++)
        if (peek(reader, i) > 0 && strchr(" ,\t\n\r", peek(reader, i)) != NULL)
            lead += i % 2 != high && peek(reader, i ^ 1) == 0 ? 1 : -1;
    return lead > 0;
}

void open_lines(line_reader *reader, FILE *file)
{
    *reader = (line_reader){.file = file};
    reader->encoding = is_utf16(reader, 1) ? UTF16_LITTLE : is_utf16(reader, 0) ? UTF16_BIG : BYTES;
}

void rewind_lines(line_reader *reader)
{
    reader->rewound = true;
    reader->position = 0;
    reader->number = 0;
    reader->after_return = false;
    reader->problem = NULL;
}

void close_lines(line_reader *reader)
{
    free(reader->bytes);
}

static bool next_is(line_reader *reader, int expected)
{
    return peek(reader, 0) == expected && next_byte(reader) == expected;
}

/* A call holds only ASCII and two invisible characters, so no more is decoded. */
static int next_character(line_reader *reader)
{
    int byte = next_byte(reader);
    if (byte != EOF && reader->encoding != BYTES) {
        int other = next_byte(reader);
        if (other == EOF)
            return OTHER;
        return reader->encoding == UTF16_LITTLE ? other << 8 | byte : byte << 8 | other;
    }
    if (byte == 0xEF)
        return next_is(reader, 0xBB) && next_is(reader, 0xBF) ? BYTE_ORDER_MARK : OTHER;
    if (byte == 0xC2)
        return next_is(reader, 0xA0) ? NO_BREAK_SPACE : OTHER;
    return byte;
}

static bool is_blank(int c)
{
    return c == ' ' || c == '\t' || c == '\f' || c == NO_BREAK_SPACE || c == DOS_END_OF_FILE;
}

static const char *flaw_of(int c, size_t length)
{
    if (length >= MAX_REP_LINE)
        return "the line is too long";
    if (c == BYTE_ORDER_MARK || is_blank(c))
        return NULL;
    if (c < ' ')
        return "a control character: this is not text in ASCII, UTF-8 or UTF-16";
    return c > '~' ? "a character that is not ASCII, outside a comment" : NULL;
}

typedef enum { IN_TEXT, AFTER_ESCAPE, IN_SEQUENCE } terminal_state;

/* Whether `c` belongs to a sequence such as ESC [ 1 ; 32 m. */
static bool is_for_the_terminal(terminal_state *state, int c)
{
    bool inside = *state != IN_TEXT || c == ESCAPE;
    if (c == ESCAPE)
        *state = AFTER_ESCAPE;
    else if (*state == AFTER_ESCAPE && (c == '[' || c == '('))
        *state = IN_SEQUENCE;
    else if (*state != IN_SEQUENCE || c >= '@' || c < ' ')
        *state = IN_TEXT;
    return inside;
}

static size_t add_character(line_reader *reader, size_t length, int c)
{
    bool visible = c > ' ' && c <= '~';
    if (c == BYTE_ORDER_MARK || (!visible && (length == 0 || reader->text[length - 1] == ' ')))
        return length;
    reader->truncated = reader->truncated || length == MAX_LINE;
    if (length < MAX_LINE)
        reader->text[length++] = (char)(visible ? c : ' ');
    return length;
}

cell_state cell_after(cell_state state, int c, int separator)
{
    if (state == IN_QUOTES)
        return c == '"' ? AT_ITS_START : IN_QUOTES; /* a second quote goes back in */
    if (c == '"' && state == AT_ITS_START)
        return IN_QUOTES;
    return c == separator ? AT_ITS_START : c == ' ' ? state : IN_PLAIN_TEXT;
}

bool next_line(line_reader *reader)
{
    int c = next_character(reader);
    if (reader->after_return && c == '\n')
        c = next_character(reader);
    if (c == EOF)
        return false;
    reader->number += !reader->is_within_a_line;
    reader->is_within_a_line = false;
    reader->flaw = NULL;
    reader->truncated = reader->has_tab = false;

    size_t length = 0;
    uint8_t tabs = 0;
    bool in_comment = false;
    terminal_state terminal = IN_TEXT;
    cell_state cell = AT_ITS_START;
    for (size_t seen = 0; c != EOF && (cell == IN_QUOTES || (c != '\n' && c != '\r'));
         c = next_character(reader)) {
        if (reader->separator != 0 && (length == 0 || reader->text[0] != '#'))
            cell = cell_after(cell, c, reader->separator);
        reader->number += c == '\n';
        if (++seen > MAX_RAW_LINE) {
            reader->problem = reader->flaw != NULL ? reader->flaw : "the line is too long";
            return false;
        }
        if (c == reader->starts_a_record && c != 0 && length > MAX_LINE / 2) {
            reader->position -= reader->encoding == BYTES ? 1 : 2;
            reader->is_within_a_line = true;
            break;
        }
        in_comment = in_comment || c == '#';
        reader->has_tab = reader->has_tab || c == '\t';
        if (!in_comment && reader->flaw == NULL)
            reader->flaw = flaw_of(c, length);
        if (is_for_the_terminal(&terminal, c))
            continue;
        size_t before = length;
        length = add_character(reader, length, c);
        tabs = (uint8_t)(tabs + (c == '\t' && tabs < UINT8_MAX));
        if (length != before) {
            reader->tabs_before[before] = c > ' ' ? tabs : 0;
            tabs = c > ' ' ? 0 : tabs;
        }
    }
    if (cell == IN_QUOTES)
        reader->problem = "the file ends inside a cell's quotes";
    reader->after_return = c == '\r';
    reader->flaws += reader->flaw != NULL;
    reader->text[length > 0 && reader->text[length - 1] == ' ' ? length - 1 : length] = '\0';
    return reader->problem == NULL;
}
