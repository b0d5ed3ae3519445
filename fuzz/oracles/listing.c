#include "listing.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>

static bool is_listing;

__attribute__((constructor)) static void read_the_setting(void)
{
    is_listing = getenv("TAGHEAP_LIST_CALLS") != NULL;
}

void list_call(const char *format, ...)
{
    static int calls;
    if (!is_listing)
        return;
    va_list args;
    va_start(args, format);
    fprintf(stderr, "%4d  ", ++calls);
    vfprintf(stderr, format, args);
    fputc('\n', stderr);
    va_end(args);
}

void list_detail(const char *format, ...)
{
    if (!is_listing)
        return;
    va_list args;
    va_start(args, format);
    fputs("        ", stderr);
    vfprintf(stderr, format, args);
    fputc('\n', stderr);
    va_end(args);
}

const char *pointer_text(const void *ptr, const void *origin)
{
    static char text[24];
    if (ptr == NULL || !is_listing)
        return "NULL";
    snprintf(text, sizeof text, "@%td", (ptrdiff_t)((uintptr_t)ptr - (uintptr_t)origin));
    return text;
}
