/* Steps along a line. Each moves `*text` only if it matches. */
#ifndef TRACE_SCAN_H
#define TRACE_SCAN_H

#include <ctype.h>
#include <errno.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static inline bool take(const char **text, const char *word)
{
    bool matches = strncasecmp(*text, word, strlen(word)) == 0;
    *text += matches ? strlen(word) : 0;
    return matches;
}

/* In that base, or in hexadecimal after 0x. C libraries print a null pointer in several ways. */
static inline bool take_number(const char **text, int base, uint64_t *number)
{
    *number = 0;
    if (take(text, "(nil)") || take(text, "(null)") || take(text, "nil") || take(text, "NULL"))
        return true;
    if (!isxdigit((unsigned char)**text))
        return false;
    char *end;
    errno = 0;
    *number = strtoull(*text, &end, strncasecmp(*text, "0x", 2) == 0 ? 16 : base);
    if (end == *text || errno != 0)
        return false;
    *text = end;
    return true;
}

/* A separator, and then a number. */
static inline bool take_field(const char **text, const char *separator, int base, uint64_t *number)
{
    const char *rest = *text;
    bool matches = take(&rest, separator) && take_number(&rest, base, number);
    *text = matches ? rest : *text;
    return matches;
}

static inline uint64_t capped_product(uint64_t count, uint64_t size)
{
    uint64_t bytes;
    return __builtin_mul_overflow(count, size, &bytes) ? UINT64_MAX : bytes;
}

#endif
