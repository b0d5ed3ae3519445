/* Writes arbitrary bytes into XML or onto a terminal so that they stay text. */
#include "command.h"

enum { REPLACEMENT = 0xFFFD };

unsigned next_code(const char **text)
{
    static const unsigned lowest[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)(*text)++;
    if (bytes[0] < 0x80)
        return bytes[0];
    int extra = (bytes[0] >= 0xC0) + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    unsigned code = bytes[0] & (0x7Fu >> extra);
    for (int i = 1; i <= extra; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return REPLACEMENT;
        code = code << 6 | (bytes[i] & 0x3Fu);
    }
    if (extra == 0 || code < lowest[extra] || code > 0x10FFFF ||
        (code >= 0xD800 && code < 0xE000) || code == 0xFFFE || code == 0xFFFF)
        return REPLACEMENT;
    *text += extra;
    return code;
}

void print_xml_text(FILE *out, const char *text)
{
    while (*text != '\0') {
        unsigned code = next_code(&text);
        if (code < ' ' || code > '~' || code == '<' || code == '>' || code == '&')
            fprintf(out, "&#%u;", code < ' ' ? REPLACEMENT : code);
        else
            fputc((int)code, out);
    }
}

void print_plain_text(FILE *out, const char *text)
{
    for (; *text != '\0'; text++)
        fputc((unsigned char)*text < ' ' || *text == 0x7F ? '?' : *text, out);
}
