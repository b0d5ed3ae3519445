/* The malloc family, with newlib's reentrant forms. */
#ifndef TAGHEAP_NAMES_MALLOC_H
#define TAGHEAP_NAMES_MALLOC_H

#include "../heap/give.h"
#include "../heap/resize.h"
#include "../heap/take.h"

#define PAGE_BYTES 4096u

/* Under picolibc, the bytes that are new to the program are zero. */
THIN void *zero_if_promised(context caller, void *ptr, size_t kept)
{
    if (MALLOC_ZEROES && ptr != NULL)
        zero_from(caller, ptr, kept);
    return ptr;
}

APART void *malloc_for(context caller, size_t size)
{
    return zero_if_promised(caller, take(caller, ANY_ALIGNMENT, size), 0);
}

APART void free_for(context caller, void *ptr)
{
    give(caller, ptr);
}

APART void *calloc_for(context caller, size_t count, size_t size)
{
    void *ptr = malloc_for(caller, size == 0 || count <= SIZE_MAX / size ? count * size : SIZE_MAX);
    if (!MALLOC_ZEROES && ptr != NULL)
        zero_from(caller, ptr, 0);
    return ptr;
}

APART size_t usable_size_for(context caller, const void *ptr)
{
    lock(caller);
    size_t size = usable_size(ptr);
    unlock(caller);
    return size;
}

APART void *realloc_for(context caller, void *ptr, size_t size)
{
    if (ptr == NULL)
        return malloc_for(caller, size);
    if (size == 0 && REALLOC_TO_0_FREES) {
        free_for(caller, ptr);
        return NULL;
    }
    size_t kept = MALLOC_ZEROES ? usable_size_for(caller, ptr) : 0;
    return zero_if_promised(caller, change_size(caller, ptr, size), kept);
}

THIN bool is_power_of_two_or_0(size_t value)
{
    return value == 0 || (value & (value - 1)) == 0;
}

APART void *memalign_for(context caller, size_t alignment, size_t size)
{
    if (!is_power_of_two_or_0(alignment)) {
        set_errno(caller, EINVAL);
        return NULL;
    }
    return zero_if_promised(caller, take(caller, alignment, size), 0);
}

THIN size_t whole_pages(size_t size)
{
    if (size > SIZE_MAX - PAGE_BYTES)
        return SIZE_MAX;
    return size != 0 ? (size + PAGE_BYTES - 1) / PAGE_BYTES * PAGE_BYTES : PAGE_BYTES;
}

/* As in the libraries, the bytes in use are all that are not free. */
APART struct mallinfo mallinfo_for(context caller)
{
    start_if_needed(caller);
    lock(caller);
    tagheap_counters counters = all_counters();
    struct mallinfo info = {.ordblks = counters.free_blocks,
                            .fordblks = counters.free_bytes,
                            .usmblks = counters.peak_used_bytes};
    //% ghost int64_t k = (int64_t)others;
    /*% loop invariant is_at(bank, k) && info.arena <= SIZE_MAX;
        loop assigns bank, k, info;
        loop variant k; */
    for (const tagheap_bank *bank = &home; bank != NULL; bank = next_bank(bank) /*% ghost (k--) */)
        info.arena = sum_of(info.arena, bank->heap.end != 0 ? (size_t)bank->heap.size : 0);
    unlock(caller);
    info.uordblks = info.arena > info.fordblks ? info.arena - info.fordblks : 0;
    return info;
}

EXPORT(malloc) void *malloc(size_t size)
{
    return zero_if_promised(LIBC_CALLER, take(LIBC_CALLER, ANY_ALIGNMENT, size), 0);
}

EXPORT(calloc) void *calloc(size_t count, size_t size)
{
    return calloc_for(LIBC_CALLER, count, size);
}

EXPORT(realloc) void *realloc(void *ptr, size_t size)
{
    return realloc_for(LIBC_CALLER, ptr, size);
}

EXPORT(free) void free(void *ptr)
{
    give(LIBC_CALLER, ptr);
}

EXPORT(cfree) void cfree(void *ptr)
{
    free_for(LIBC_CALLER, ptr);
}

EXPORT(memalign) void *memalign(size_t alignment, size_t size)
{
    return memalign_for(LIBC_CALLER, alignment, size);
}

EXPORT(aligned_alloc) void *aligned_alloc(size_t alignment, size_t size)
{
    return memalign_for(LIBC_CALLER, alignment, size);
}

EXPORT(valloc) void *valloc(size_t size)
{
    return memalign_for(LIBC_CALLER, PAGE_BYTES, size);
}

EXPORT(pvalloc) void *pvalloc(size_t size)
{
    return memalign_for(LIBC_CALLER, PAGE_BYTES, whole_pages(size));
}

EXPORT(malloc_usable_size) size_t malloc_usable_size(void *ptr)
{
    return usable_size_for(LIBC_CALLER, ptr);
}

EXPORT(mallinfo) struct mallinfo mallinfo(void)
{
    return mallinfo_for(LIBC_CALLER);
}

/* There is nothing to tune, and nothing to give back. */
EXPORT(mallopt) int mallopt(int name, int value)
{
    (void)name;
    (void)value;
    return 0;
}

EXPORT(malloc_trim) int malloc_trim(size_t padding)
{
    (void)padding;
    return 0;
}

EXPORT(posix_memalign) int posix_memalign(void **result, size_t alignment, size_t size)
{
    if (alignment < sizeof(void *) || !is_power_of_two_or_0(alignment))
        return EINVAL;
    int saved = errno;
    void *ptr = memalign_for(LIBC_CALLER, alignment, size);
    errno = saved;
    if (ptr == NULL)
        return ENOMEM;
    *result = ptr;
    return 0;
}

/* picolibc's own malloc_stats and mstats only print what mallinfo gives. */
#ifndef __PICOLIBC__
int sniprintf(char *text, size_t size, const char *format, ...); /* not declared under -std=c11 */

/* To the descriptor, since naming stderr would link parts of stdio into every program. */
EXPORT(_mstats_r) void _mstats_r(thread of, char *when)
{
    struct mallinfo info = mallinfo_for(CALLED_BY(of));
    char text[128];
    int length = sniprintf(text, sizeof text, "%.60s%sheap bytes = %lu\nin use bytes = %lu\n", when,
                           *when != '\0' ? "\n" : "", (unsigned long)info.arena,
                           (unsigned long)info.uordblks);
    (void)_write_r(of, 2, text, length > 0 ? (size_t)length : 0);
}

EXPORT(_malloc_r) void *_malloc_r(thread of, size_t size)
{
    return malloc_for(CALLED_BY(of), size);
}

EXPORT(_calloc_r) void *_calloc_r(thread of, size_t count, size_t size)
{
    return calloc_for(CALLED_BY(of), count, size);
}

EXPORT(_realloc_r) void *_realloc_r(thread of, void *ptr, size_t size)
{
    return realloc_for(CALLED_BY(of), ptr, size);
}

EXPORT(_free_r) void _free_r(thread of, void *ptr)
{
    free_for(CALLED_BY(of), ptr);
}

EXPORT(_cfree_r) void _cfree_r(thread of, void *ptr)
{
    free_for(CALLED_BY(of), ptr);
}

EXPORT(_memalign_r) void *_memalign_r(thread of, size_t alignment, size_t size)
{
    return memalign_for(CALLED_BY(of), alignment, size);
}

EXPORT(_valloc_r) void *_valloc_r(thread of, size_t size)
{
    return memalign_for(CALLED_BY(of), PAGE_BYTES, size);
}

EXPORT(_pvalloc_r) void *_pvalloc_r(thread of, size_t size)
{
    return memalign_for(CALLED_BY(of), PAGE_BYTES, whole_pages(size));
}

EXPORT(_malloc_usable_size_r) size_t _malloc_usable_size_r(thread of, void *ptr)
{
    return usable_size_for(CALLED_BY(of), ptr);
}

EXPORT(_mallinfo_r) struct mallinfo _mallinfo_r(thread of)
{
    return mallinfo_for(CALLED_BY(of));
}

EXPORT(_mallopt_r) int _mallopt_r(thread of, int name, int value)
{
    (void)of;
    return mallopt(name, value);
}

EXPORT(_malloc_trim_r) int _malloc_trim_r(thread of, size_t padding)
{
    (void)of;
    return malloc_trim(padding);
}

EXPORT(_malloc_stats_r) void _malloc_stats_r(thread of)
{
    _mstats_r(of, "");
}

EXPORT(malloc_stats) void malloc_stats(void)
{
    _mstats_r(_REENT, "");
}

EXPORT(mstats) void mstats(char *when)
{
    _mstats_r(_REENT, when);
}

#endif

#endif
