#include "json.h"

#include <inttypes.h>
#include <math.h>

#include "command.h"

/* The outer levels have a line for each member. Below those, a row stays on one line. */
enum { MOST_LEVELS = 16, LEVELS_WITH_LINES = 2 };

static char closers[MOST_LEVELS];
static int depth;
static bool has_member;

static void print_string(const char *text)
{
    putchar('"');
    while (*text != '\0') {
        unsigned code = next_code(&text);
        if (code > 0xFFFF)
            printf("\\u%04x\\u%04x", 0xD800 + ((code - 0x10000) >> 10), 0xDC00 + code % 0x400);
        else if (code < ' ' || code > '~' || code == '"' || code == '\\')
            printf("\\u%04x", code);
        else
            putchar((int)code);
    }
    putchar('"');
}

static void start_member(const char *key)
{
    fputs(has_member ? "," : "", stdout);
    if (depth != 0 && depth <= LEVELS_WITH_LINES)
        printf("\n%*s", 2 * depth, "");
    else if (has_member)
        putchar(' ');
    if (key != NULL)
        printf("\"%s\": ", key);
    has_member = true;
}

static void open_level(const char *key, const char brackets[2])
{
    start_member(key);
    putchar(brackets[0]);
    closers[depth++] = brackets[1];
    has_member = false;
}

void json_object(const char *key)
{
    open_level(key, "{}");
}

void json_array(const char *key)
{
    open_level(key, "[]");
}

void json_end(void)
{
    if (depth-- <= LEVELS_WITH_LINES && has_member)
        printf("\n%*s", 2 * depth, "");
    putchar(closers[depth]);
    has_member = depth != 0;
    fputs(depth == 0 ? "\n" : "", stdout);
}

void json_number(const char *key, uint64_t value)
{
    start_member(key);
    printf("%" PRIu64, value);
}

void json_bool(const char *key, bool value)
{
    start_member(key);
    fputs(value ? "true" : "false", stdout);
}

void json_size(const char *key, uint64_t value)
{
    start_member(key);
    printf(value != 0 ? "%" PRIu64 : "null", value);
}

void json_ratio(const char *key, double value)
{
    start_member(key);
    printf(!isnan(value) ? "%.4f" : "null", value);
}

void json_address(const char *key, uint64_t address)
{
    start_member(key);
    printf("\"0x%08" PRIx64 "\"", address);
}

void json_text(const char *key, const char *text)
{
    if (text == NULL)
        return;
    start_member(key);
    print_string(text);
}
