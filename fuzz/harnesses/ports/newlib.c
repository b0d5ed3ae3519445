/* The little of newlib that the malloc family links to. Only mstats calls the functions. */
#include <reent.h>
#include <stdio.h>

static struct _reent caller;
struct _reent *_impure_ptr = &caller;

int sniprintf(char *text, size_t size, const char *format, ...);
int sniprintf(char *text, size_t size, const char *format, ...)
{
    return snprintf(text, size, "%s", format);
}

long _write_r(struct _reent *who, int file, const void *bytes, size_t count)
{
    (void)who, (void)file;
    return (long)fwrite(bytes, 1, count, stderr);
}
