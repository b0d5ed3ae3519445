/* Intel HEX and S-records. The data is written over the text, which is longer and has been read by then. */
#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "pieces.h"
#include "trace/lines.h"

enum { MOST_TITLE_LINES = 100 };

static bool is_record(const char *text)
{
    return (*text == ':' || toupper((unsigned char)*text) == 'S') &&
           strspn(text + 1, "0123456789ABCDEFabcdef") >= 9;
}

static uint64_t number_in(const uint8_t *bytes, size_t count)
{
    uint64_t number = 0;
    for (size_t i = 0; i < count; i++)
        number = number << 8 | bytes[i];
    return number;
}

/* Returns NULL, or what is wrong. `base` is what Intel HEX adds to each address. */
static const char *add_record(piece_list *list, uint8_t *data_so_far, const char *text,
                              uint64_t *base)
{
    bool is_intel = *text == ':';
    uint8_t bytes[MAX_LINE / 2] = {0}, sum = 0;
    size_t count = 0;
    const char *at = text + (is_intel ? 1 : 2);
    for (; is_record(text) && isxdigit((unsigned char)at[0]) && isxdigit((unsigned char)at[1]);
         at += 2)
        sum += bytes[count++] = (uint8_t)strtoul((char[]){at[0], at[1], '\0'}, NULL, 16);
    int type = is_intel ? bytes[3] : text[1] - '0';
    size_t width = is_intel || type < 1 || type > 3 ? 2 : (size_t)type + 1,
           data = width + (is_intel ? 2 : 1);
    if (*at != '\0' || count <= data || count != bytes[0] + (is_intel ? 5u : 1u))
        return "this is not a whole record";
    if (sum != (is_intel ? 0 : 0xFF))
        return "the record's checksum is wrong";
    if (is_intel && (type == 1 || type == 2 || type == 4))
        *base = type == 1 ? 0 : number_in(bytes + data, 2) << (type == 2 ? 4 : 16);
    if ((is_intel ? type != 0 : type < 1 || type > 3) || count == data + 1)
        return NULL;
    uint64_t address = (is_intel ? *base : 0) + number_in(bytes + 1, width);
    const dump_piece *last = list->count != 0 ? &list->all[list->count - 1] : &(dump_piece){0};
    dump_piece piece = {address, last->offset + last->size, count - data - 1};
    memcpy(data_so_far + piece.offset, bytes + data, piece.size);
    return add_piece(list, piece) ? NULL : "out of memory";
}

static bool is_comment(const char *text)
{
    return *text == '\0' || *text == ';' || *text == '#' || strncmp(text, "//", 2) == 0;
}

/* As a debugger's memory command or hexdump prints it: an address, and then numbers. */
static bool is_listing(const char *text)
{
    char *after;
    (void)strtoull(text, &after, 16);
    const char *numbers = strchr(after, ':') != NULL ? strchr(after, ':') + 1 : after;
    if (after - text < 6 || strchr(": ", *after) == NULL)
        return false;
    (void)strtoull(numbers, &after, 16);
    return after - numbers > 2;
}

bool read_hex(piece_list *list, uint8_t *bytes, size_t size, char problem[MAX_PROBLEM])
{
    FILE *file = fmemopen(bytes, size, "rb");
    if (file == NULL)
        return REFUSE("out of memory");
    line_reader reader;
    open_lines(&reader, file);
    rewind_lines(&reader);
    unsigned listed = 0;
    bool has_line;
    while (
        (has_line = next_line(&reader) && reader.number < MOST_TITLE_LINES &&
                    (reader.flaw == NULL || (reader.text[0] != '\0' && is_comment(reader.text)))) &&
        !is_record(reader.text))
        listed += is_listing(reader.text);
    const char *flaw = NULL;
    bool is_hex = has_line;
    for (uint64_t base = 0; flaw == NULL && has_line; has_line = flaw == NULL && next_line(&reader))
        flaw = !is_comment(reader.text) ? add_record(list, bytes, reader.text, &base) : NULL;
    flaw = flaw != NULL || !is_hex  ? flaw
           : reader.problem != NULL ? reader.problem
           : list->count == 0       ? "the file has no data"
                                    : NULL;
    close_lines(&reader);
    fclose(file);
    if (!is_hex && listed > 1)
        return REFUSE(
            "this is a listing of memory as text. Save the bytes themselves, as with GDB's "
            "\"dump binary memory FILE START END\" or OpenOCD's \"dump_image\"");
    return flaw == NULL || REFUSE("line %" PRIu64 ": %s", reader.number, flaw);
}
