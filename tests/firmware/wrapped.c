/* Wrappers that keep a header before each block. It is linked with --wrap for the two names that the
 * C library's own functions call, and passes on the library's own allocator too. */
#define _GNU_SOURCE 1
#include <stddef.h>
#include <string.h>

#include "check.h"

// NOLINTBEGIN(clang-analyzer-*)
enum { HEADER = 16 };
static int made, freed;

static void *after_header(char *block)
{
    made++;
    return (char *)memset(block, 'h', HEADER) + HEADER;
}

static void *header_of(char *data)
{
    freed++;
    CHECK(data[-HEADER] == 'h' && data[-1] == 'h');
    return data - HEADER;
}

#ifdef __PICOLIBC__
void *__real_malloc(size_t size), __real_free(void *ptr);

void *__wrap_malloc(size_t size)
{
    return after_header(__real_malloc(size + HEADER));
}

void __wrap_free(void *ptr)
{
    __real_free(header_of(ptr));
}
#else
void *__real__malloc_r(struct _reent *caller, size_t size),
    __real__free_r(struct _reent *caller, void *ptr);

void *__wrap__malloc_r(struct _reent *caller, size_t size)
{
    return after_header(__real__malloc_r(caller, size + HEADER));
}

void __wrap__free_r(struct _reent *caller, void *ptr)
{
    __real__free_r(caller, header_of(ptr));
}
#endif

int main(void)
{
    made = freed = 0;
    free(memset(malloc(60), 1, 60));
    free(strdup("text"));
    char *zeros = calloc(6, 10);
    CHECK(zeros[0] == 0 && memcmp(zeros, zeros + 1, 59) == 0);
    free(zeros);
    CHECK(realloc(realloc(NULL, 5), 0) == NULL && made == 4 && freed == 4);
    _Exit(0);
}
// NOLINTEND(clang-analyzer-*)
