#include "lines.h"

#include <errno.h>
#include <string.h>

enum { NO_BREAK_SPACE = 0xA0, BYTE_ORDER_MARK = 0xFEFF, DOS_END_OF_FILE = 0x1A, OTHER = 0xFFFD };

static int next_byte(line_reader *reader)
{
    return reader->unread_count > 0 ? reader->unread[--reader->unread_count]
                                    : getc_unlocked(reader->file);
}

void open_lines(line_reader *reader, FILE *file)
{
    int first = getc(file);
    int second = getc(file);
    *reader = (line_reader){.file = file, .unread = {second, first}, .unread_count = 2};
    if ((first == 0xFF && second == 0xFE) || (first > 0 && second == 0))
        reader->encoding = UTF16_LITTLE;
    else if ((first == 0xFE && second == 0xFF) || (first == 0 && second > 0))
        reader->encoding = UTF16_BIG;
}

static bool next_is(line_reader *reader, int expected)
{
    int byte = next_byte(reader);
    if (byte != expected)
        reader->unread[reader->unread_count++] = byte;
    return byte == expected;
}

/* Outside comments only ASCII and two invisible characters can occur, so no more is decoded. */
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

static bool stop(line_reader *reader, const char *problem)
{
    reader->problem = problem;
    return false;
}

bool next_line(line_reader *reader)
{
    int c = next_character(reader);
    if (reader->after_return && c == '\n')
        c = next_character(reader);
    if (c == EOF)
        return stop(reader, ferror(reader->file) ? strerror(errno) : NULL);
    reader->number++;

    size_t length = 0;
    bool in_comment = false;
    for (size_t seen = 0; c != EOF && c != '\n' && c != '\r'; c = next_character(reader)) {
        in_comment = in_comment || c == '#';
        if (++seen > MAX_RAW_LINE || length == MAX_LINE)
            return stop(reader, "the line is too long");
        if (in_comment || c == BYTE_ORDER_MARK)
            continue;
        if (c == ' ' || c == '\t' || c == '\f' || c == NO_BREAK_SPACE || c == DOS_END_OF_FILE) {
            if (length > 0 && reader->text[length - 1] != ' ')
                reader->text[length++] = ' ';
        } else if (c < ' ') {
            return stop(reader, "a control character: this is not text in ASCII, UTF-8 or UTF-16");
        } else if (c > '~') {
            return stop(reader, "a character that is not ASCII, outside a comment");
        } else {
            reader->text[length++] = (char)c;
        }
    }
    reader->after_return = c == '\r';
    reader->text[length > 0 && reader->text[length - 1] == ' ' ? length - 1 : length] = '\0';
    return true;
}
