/* The exported functions, with the rules of C, POSIX and glibc for size 0, alignment and errno. */
#include <errno.h>
#include <malloc.h>
#include <stdlib.h>
#include <unistd.h>

#include "preload.h"

#define EXPORT __attribute__((visibility("default")))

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
    return or_error(heap_allocate(alignment, size, false), ENOMEM);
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

EXPORT void *malloc(size_t size)
{
    return allocate(1, size);
}

EXPORT void free(void *ptr)
{
    if (ptr != NULL)
        heap_release(ptr);
}

EXPORT void *calloc(size_t count, size_t size)
{
    return or_error(heap_allocate(1, product(count, size), true), ENOMEM);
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
    void *ptr = heap_allocate(alignment, size, false);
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
