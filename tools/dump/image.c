/* A dump as a raw file, as Intel HEX or as S-records. */
#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "dump.h"
#include "trace/lines.h"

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
static const char *add_record(dump_image *image, const char *text, uint64_t *base)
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
    dump_piece *piece = &image->pieces[image->count != 0 ? image->count - 1 : 0];
    if (image->count == 0 || piece->address + piece->size != address) {
        if (image->count == MAX_PIECES)
            return "the file has more than 4,096 separate pieces";
        *(piece = &image->pieces[image->count++]) = (dump_piece){address, image->size, 0};
    }
    memcpy(image->bytes + image->size, bytes + data, count - data - 1);
    image->size += count - data - 1;
    piece->size += count - data - 1;
    return NULL;
}

bool open_image(dump_image *image, uint8_t *bytes, size_t size, const dump_hints *hints,
                char problem[MAX_PROBLEM])
{
    *image = (dump_image){bytes, size, 1, hints->has_address, {{hints->address, 0, size}}};
    if (container_of(bytes, size) != NULL)
        return REFUSE("this is %s, and not a dump of RAM", container_of(bytes, size));
    FILE *file = size != 0 ? fmemopen(bytes, size, "rb") : NULL;
    if (file == NULL)
        return size == 0 || REFUSE("out of memory");
    line_reader reader;
    open_lines(&reader, file);
    rewind_lines(&reader);
    bool has_line;
    while ((has_line = next_line(&reader)) && reader.text[0] == '\0' && reader.flaw == NULL) {}
    const char *flaw = NULL;
    if (has_line && reader.flaw == NULL && is_record(reader.text)) {
        /* The data is written over the text, which is longer and has been read by then. */
        *image = (dump_image){bytes, .has_address = true};
        for (uint64_t base = 0; flaw == NULL && has_line;
             has_line = flaw == NULL && next_line(&reader))
            flaw = reader.text[0] != '\0' ? add_record(image, reader.text, &base) : NULL;
        flaw = flaw != NULL ? flaw : reader.problem;
    }
    close_lines(&reader);
    fclose(file);
    if (flaw != NULL)
        return REFUSE("line %" PRIu64 ": %s", reader.number, flaw);
    /* objcopy starts a file at 0 unless it is told better. */
    uint64_t *start = &image->pieces[0].address;
    *start = hints->has_address && image->count == 1 && *start == 0 ? hints->address : *start;
    return !hints->has_address || *start == hints->address ||
           REFUSE("the file starts at 0x%08" PRIx64 "; leave out --address", *start);
}
