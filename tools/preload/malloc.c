/* The exported functions, with the rules of C, POSIX and glibc for size 0, alignment and errno. */
#include <errno.h>
#include <malloc.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "calls.h"

#define EXPORT __attribute__((visibility("default")))

enum { LARGE_BLOCK = 1 << 16 };

static void *or_error(void *result, int error)
{
    if (result == NULL)
        errno = error;
    return result;
}

static bool is_power_of_two(size_t value)
{
    return value != 0 && (value & (value - 1)) == 0;
}

static size_t product(size_t count, size_t size)
{
    size_t bytes;
    return __builtin_mul_overflow(count, size, &bytes) ? SIZE_MAX : bytes;
}

static void *allocate(size_t alignment, size_t size)
{
    return or_error(heap_allocate(alignment, size), ENOMEM);
}

static void release(void *ptr)
{
    if (ptr != NULL)
        heap_release(ptr);
}

static void *resize(void *ptr, size_t size)
{
    if (ptr == NULL)
        return allocate(1, size);
    if (size != 0)
        return or_error(heap_resize(ptr, size), ENOMEM);
    heap_release(ptr);
    return NULL;
}

/* The whole pages of a large block go back to the kernel, which zeroes each when it is next used. */
static void zero(char *start, size_t size)
{
    int saved_errno = errno;
    size_t page = (size_t)getpagesize();
    size_t head = -(uintptr_t)start % page;
    size_t whole = size >= LARGE_BLOCK && size > head ? (size - head) / page * page : 0;
    if (whole == 0 || madvise(start + head, whole, MADV_DONTNEED) != 0)
        head = whole = 0;
    memset(start, 0, head);
    memset(start + head + whole, 0, size - head - whole);
    errno = saved_errno;
}

EXPORT void *malloc(size_t size)
{
    return allocate(1, size);
}

EXPORT void free(void *ptr)
{
    release(ptr);
}

EXPORT void *calloc(size_t count, size_t size)
{
    void *ptr = allocate(1, product(count, size));
    if (ptr != NULL)
        zero(ptr, count * size);
    return ptr;
}

EXPORT void *realloc(void *ptr, size_t size)
{
    return resize(ptr, size);
}

EXPORT void *reallocarray(void *ptr, size_t count, size_t size)
{
    return resize(ptr, product(count, size));
}

EXPORT void *aligned_alloc(size_t alignment, size_t size)
{
    return is_power_of_two(alignment) ? allocate(alignment, size) : or_error(NULL, EINVAL);
}

EXPORT int posix_memalign(void **result, size_t alignment, size_t size)
{
    if (!is_power_of_two(alignment) || alignment < sizeof(void *))
        return EINVAL;
    void *ptr = heap_allocate(alignment, size);
    if (ptr == NULL)
        return ENOMEM;
    *result = ptr;
    return 0;
}

/* glibc rounds the alignment up to a power of two. */
EXPORT void *memalign(size_t alignment, size_t size)
{
    size_t power = 1;
    while (power != 0 && power < alignment)
        power <<= 1;
    return power != 0 ? allocate(power, size) : or_error(NULL, EINVAL);
}

EXPORT void *valloc(size_t size)
{
    return allocate((size_t)getpagesize(), size);
}

EXPORT void *pvalloc(size_t size)
{
    size_t page = (size_t)getpagesize();
    return allocate(page, product(size / page + (size % page != 0 || size == 0), page));
}

EXPORT size_t malloc_usable_size(void *ptr)
{
    return heap_usable_size(ptr);
}

EXPORT void free_sized(void *ptr, size_t size)
{
    (void)size;
    release(ptr);
}

EXPORT void free_aligned_sized(void *ptr, size_t alignment, size_t size)
{
    (void)alignment;
    (void)size;
    release(ptr);
}

/* A program that wraps malloc reaches the one beneath it by these names. */
#define ALIAS(name, function)                                                                      \
    extern __typeof__(function) name EXPORT COPY(function) __attribute__((alias(#function)))
#if __has_attribute(copy)
#define COPY(function) __attribute__((copy(function)))
#else
#define COPY(function)
#endif
ALIAS(cfree, free);
ALIAS(__libc_free, free);
ALIAS(__libc_malloc, malloc);
ALIAS(__libc_calloc, calloc);
ALIAS(__libc_realloc, realloc);
ALIAS(__libc_reallocarray, reallocarray);
ALIAS(__libc_memalign, memalign);
ALIAS(__libc_valloc, valloc);
ALIAS(__libc_pvalloc, pvalloc);
