/* The malloc family of newlib, newlib-nano and picolibc, on tagheap. Compile it beside tagheap.c.
 * This glue is tested and not proved.
 * SPDX-License-Identifier: MIT */
#include <errno.h>
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tagheap_port.h"

#ifdef TAGHEAP_LIBC_RECORD
#include "tagheap_recorder.h"
#define RECORD(call) tagheap_record_##call
#else
#define RECORD(call) ((void)0)
#endif

/* Each library's own rules. The context is newlib's reentrancy structure. */
#if defined(__PICOLIBC__)
#include <sys/lock.h>
typedef void *context;
#define CURRENT NULL
#define LOCK(caller) ((void)(caller), __LIBC_LOCK())
#define UNLOCK(caller) ((void)(caller), __LIBC_UNLOCK())
#define SET_ERRNO(caller, code) ((void)(caller), errno = (code))
enum { MALLOC_ZEROES = true, REALLOC_TO_0_FREES = true };
#elif defined(__NEWLIB__)
#include <reent.h>
typedef struct _reent *context;
#define CURRENT _REENT
#define LOCK(caller) __malloc_lock(caller)
#define UNLOCK(caller) __malloc_unlock(caller)
#define SET_ERRNO(caller, code) (__errno_r(caller) = (code))
#if defined(_NANO_MALLOC) || defined(_NANO_FORMATTED_IO)
enum { MALLOC_ZEROES = false, REALLOC_TO_0_FREES = true };
#else
enum { MALLOC_ZEROES = false, REALLOC_TO_0_FREES = false };
#endif
#else
#error "tagheap_libc.c is for newlib, newlib-nano and picolibc"
#endif

/* A section each, so that --gc-sections drops what is not called, with or without
 * -ffunction-sections. `used` keeps link-time optimisation from dropping what only libc calls. */
#define EXPORT(name) __attribute__((used, section(".text." #name)))

enum { PAGE_BYTES = 4096 };

static tagheap_regions arenas;
static bool started;

/* The names that linker scripts give to the heap: picolibc; CMSIS and the vendors who follow it;
 * MCUXpresso; STM32Cube. */
#define WEAK_SYMBOL(name) extern char(name)[] __attribute__((weak))
WEAK_SYMBOL(__heap_start);
WEAK_SYMBOL(__heap_end);
WEAK_SYMBOL(__HeapBase);
WEAK_SYMBOL(__HeapLimit);
WEAK_SYMBOL(__end__);
WEAK_SYMBOL(_pvHeapStart);
WEAK_SYMBOL(_pvHeapLimit);
WEAK_SYMBOL(_end);
WEAK_SYMBOL(_estack);
WEAK_SYMBOL(_Min_Stack_Size);

static bool take_span(tagheap_bank *bank, char *start, const char *limit, uintptr_t reserved)
{
    uintptr_t stop = (uintptr_t)limit - reserved;
    bank->start = limit != NULL ? start : NULL;
    bank->size = stop > (uintptr_t)start ? stop - (uintptr_t)start : 0;
    return bank->start != NULL;
}

__attribute__((weak)) size_t tagheap_libc_banks(tagheap_bank **banks)
{
    static tagheap_bank bank;
    *banks = &bank;
    return take_span(&bank, __heap_start, __heap_end, 0) ||
           take_span(&bank, __HeapBase != NULL ? __HeapBase : __end__, __HeapLimit, 0) ||
           take_span(&bank, _pvHeapStart, _pvHeapLimit, 0) ||
           (_Min_Stack_Size != NULL && take_span(&bank, _end, _estack, (uintptr_t)_Min_Stack_Size));
}

__attribute__((weak)) void tagheap_libc_fault(tagheap_status status, void *ptr)
{
    (void)status;
    (void)ptr;
    abort();
}

/* What `leave` needs to know of the state before a call. */
typedef struct {
    context caller;
    size_t stopped;
    tagheap_status fault;
} visit;

static visit enter(context caller)
{
    LOCK(caller);
    visit call = {caller, arenas.stopped, TAGHEAP_OK};
    if (!started) {
        tagheap_bank *banks = NULL;
        started = true;
        size_t count = tagheap_libc_banks(&banks);
        call.fault = tagheap_regions_init(&arenas, banks, count, TAGHEAP_PORT_POLICY);
    }
    return call;
}

static void leave(visit call, void *ptr)
{
    tagheap_status fault = arenas.stopped != call.stopped ? TAGHEAP_DAMAGED : call.fault;
    UNLOCK(call.caller);
    if (fault != TAGHEAP_OK)
        tagheap_libc_fault(fault, ptr);
}

const tagheap_regions *tagheap_libc_regions(void)
{
    leave(enter(CURRENT), NULL);
    return &arenas;
}

/* Ends a request. Under picolibc, zeroes the bytes that are new to the program. */
static void *deliver(visit call, void *old, size_t kept, void *result)
{
    size_t usable = MALLOC_ZEROES ? tagheap_regions_usable_size(&arenas, result) : 0;
    leave(call, old);
    if (result == NULL)
        SET_ERRNO(call.caller, ENOMEM);
    else if (usable > kept)
        memset((char *)result + kept, 0, usable - kept);
    return result;
}

/* All three libraries give a pointer of its own for 0 bytes. */
static size_t at_least_1(size_t size)
{
    return size != 0 ? size : 1;
}

static void *allocate(context caller, size_t size)
{
    visit call = enter(caller);
    void *result = tagheap_regions_alloc(&arenas, at_least_1(size));
    RECORD(alloc(result, 1, size));
    return deliver(call, NULL, 0, result);
}

static void *allocate_zeroed(context caller, size_t count, size_t size)
{
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes))
        bytes = SIZE_MAX;
    void *result = allocate(caller, bytes);
    return result != NULL && !MALLOC_ZEROES ? memset(result, 0, bytes) : result;
}

static bool is_power_of_two_or_0(size_t value)
{
    return (value & (value - 1)) == 0;
}

__attribute__((section(".text.tagheap_libc_aligned"))) static void *
allocate_aligned(context caller, size_t alignment, size_t size)
{
    if (!is_power_of_two_or_0(alignment)) {
        SET_ERRNO(caller, EINVAL);
        return NULL;
    }
    visit call = enter(caller);
    void *result = tagheap_regions_aligned_alloc(&arenas, at_least_1(alignment), at_least_1(size));
    RECORD(alloc(result, alignment, size));
    return deliver(call, NULL, 0, result);
}

static size_t whole_pages(size_t size)
{
    return size <= SIZE_MAX - PAGE_BYTES
               ? (at_least_1(size) + PAGE_BYTES - 1) / PAGE_BYTES * PAGE_BYTES
               : SIZE_MAX;
}

static void release(context caller, void *ptr)
{
    if (ptr == NULL)
        return;
    visit call = enter(caller);
    call.fault = tagheap_regions_free(&arenas, ptr);
    if (call.fault == TAGHEAP_OK)
        RECORD(free(ptr));
    leave(call, ptr);
}

static void *resize(context caller, void *ptr, size_t size)
{
    if (ptr == NULL)
        return allocate(caller, size);
    if (size == 0 && REALLOC_TO_0_FREES) {
        release(caller, ptr);
        return NULL;
    }
    visit call = enter(caller);
    call.fault = tagheap_regions_check_pointer(&arenas, ptr);
    size_t kept = tagheap_regions_usable_size(&arenas, ptr);
    void *result = tagheap_regions_realloc(&arenas, ptr, size);
    RECORD(realloc(ptr, result, size));
    return deliver(call, ptr, kept, result);
}

static size_t measure(context caller, void *ptr)
{
    visit call = enter(caller);
    size_t size = tagheap_regions_usable_size(&arenas, ptr);
    leave(call, ptr);
    return size;
}

/* As in the libraries, the bytes in use are all that are not free. */
static struct mallinfo summarise(context caller)
{
    visit call = enter(caller);
    tagheap_counters counters = tagheap_regions_get_counters(&arenas);
    struct mallinfo info = {.ordblks = counters.free_blocks, .fordblks = counters.free_bytes};
    for (size_t i = 0; i < arenas.count; i++)
        info.arena += arenas.banks[i].size;
    info.uordblks = info.arena - info.fordblks;
    leave(call, NULL);
    return info;
}

EXPORT(malloc) void *malloc(size_t size)
{
    return allocate(CURRENT, size);
}

EXPORT(calloc) void *calloc(size_t count, size_t size)
{
    return allocate_zeroed(CURRENT, count, size);
}

EXPORT(realloc) void *realloc(void *ptr, size_t size)
{
    return resize(CURRENT, ptr, size);
}

EXPORT(free) void free(void *ptr)
{
    release(CURRENT, ptr);
}

EXPORT(cfree) void cfree(void *ptr)
{
    release(CURRENT, ptr);
}

EXPORT(memalign) void *memalign(size_t alignment, size_t size)
{
    return allocate_aligned(CURRENT, alignment, size);
}

EXPORT(aligned_alloc) void *aligned_alloc(size_t alignment, size_t size)
{
    return allocate_aligned(CURRENT, alignment, size);
}

EXPORT(valloc) void *valloc(size_t size)
{
    return allocate_aligned(CURRENT, PAGE_BYTES, size);
}

EXPORT(pvalloc) void *pvalloc(size_t size)
{
    return allocate_aligned(CURRENT, PAGE_BYTES, whole_pages(size));
}

EXPORT(malloc_usable_size) size_t malloc_usable_size(void *ptr)
{
    return measure(CURRENT, ptr);
}

EXPORT(mallinfo) struct mallinfo mallinfo(void)
{
    return summarise(CURRENT);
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
    void *ptr = allocate_aligned(CURRENT, alignment, size);
    errno = saved;
    if (ptr == NULL)
        return ENOMEM;
    *result = ptr;
    return 0;
}

/* picolibc's own malloc_stats and mstats only print what mallinfo gives. */
#ifndef __PICOLIBC__
EXPORT(_mstats_r) void _mstats_r(context caller, char *when)
{
    struct mallinfo info = summarise(caller);
    (void)fiprintf(stderr, "%s%sheap bytes = %lu\nin use bytes = %lu\n", when,
                   *when != '\0' ? "\n" : "", (unsigned long)info.arena,
                   (unsigned long)info.uordblks);
}

EXPORT(_malloc_r) void *_malloc_r(context caller, size_t size)
{
    return allocate(caller, size);
}

EXPORT(_calloc_r) void *_calloc_r(context caller, size_t count, size_t size)
{
    return allocate_zeroed(caller, count, size);
}

EXPORT(_realloc_r) void *_realloc_r(context caller, void *ptr, size_t size)
{
    return resize(caller, ptr, size);
}

EXPORT(_free_r) void _free_r(context caller, void *ptr)
{
    release(caller, ptr);
}

EXPORT(_cfree_r) void _cfree_r(context caller, void *ptr)
{
    release(caller, ptr);
}

EXPORT(_memalign_r) void *_memalign_r(context caller, size_t alignment, size_t size)
{
    return allocate_aligned(caller, alignment, size);
}

EXPORT(_valloc_r) void *_valloc_r(context caller, size_t size)
{
    return allocate_aligned(caller, PAGE_BYTES, size);
}

EXPORT(_pvalloc_r) void *_pvalloc_r(context caller, size_t size)
{
    return allocate_aligned(caller, PAGE_BYTES, whole_pages(size));
}

EXPORT(_malloc_usable_size_r) size_t _malloc_usable_size_r(context caller, void *ptr)
{
    return measure(caller, ptr);
}

EXPORT(_mallinfo_r) struct mallinfo _mallinfo_r(context caller)
{
    return summarise(caller);
}

EXPORT(_mallopt_r) int _mallopt_r(context caller, int name, int value)
{
    (void)caller;
    return mallopt(name, value);
}

EXPORT(_malloc_trim_r) int _malloc_trim_r(context caller, size_t padding)
{
    (void)caller;
    return malloc_trim(padding);
}

EXPORT(_malloc_stats_r) void _malloc_stats_r(context caller)
{
    _mstats_r(caller, "");
}

EXPORT(malloc_stats) void malloc_stats(void)
{
    _mstats_r(CURRENT, "");
}

EXPORT(mstats) void mstats(char *when)
{
    _mstats_r(CURRENT, when);
}

#endif
