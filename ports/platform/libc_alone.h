/* A heap that the C library has to itself: under its lock, in its sbrk's memory or an array. */
#ifndef TAGHEAP_PLATFORM_LIBC_ALONE_H
#define TAGHEAP_PLATFORM_LIBC_ALONE_H

#include "libc.h"

#if defined(TAGHEAP_ON_PICOLIBC)
#include <sys/lock.h>
void *sbrk(ptrdiff_t more); /* not declared under -std=c11 */
#elif !defined(TAGHEAP_ON_NEWLIB)
/* Trusted: the program may replace it. */
__attribute__((weak)) void tagheap_libc_lock(void)
{
}

/* Trusted, likewise. */
__attribute__((weak)) void tagheap_libc_unlock(void)
{
}
#endif

static inline void lock_heap(tagheap_caller caller)
{
    (void)caller;
#if defined(TAGHEAP_ON_NEWLIB)
    __malloc_lock(caller);
#elif defined(TAGHEAP_ON_PICOLIBC)
    __LIBC_LOCK();
#else
    tagheap_libc_lock();
#endif
}

static inline void unlock_heap(tagheap_caller caller)
{
    (void)caller;
#if defined(TAGHEAP_ON_NEWLIB)
    __malloc_unlock(caller);
#elif defined(TAGHEAP_ON_PICOLIBC)
    __LIBC_UNLOCK();
#else
    tagheap_libc_unlock();
#endif
}

static inline char *move_break(tagheap_caller caller, ptrdiff_t more)
{
    (void)caller, (void)more;
#if defined(TAGHEAP_ON_NEWLIB)
    return _sbrk_r(caller, more);
#elif defined(TAGHEAP_ON_PICOLIBC)
    return sbrk(more);
#else
    return NULL;
#endif
}

static inline void announce_failure(tagheap_caller caller)
{
    (void)swap_errno(caller, ENOMEM);
}

static inline void trace_alloc(void *ptr, size_t size, size_t asked)
{
    (void)ptr, (void)size, (void)asked;
}

static inline void trace_free(void *ptr, size_t size)
{
    (void)ptr, (void)size;
}

#ifndef TAGHEAP_EMBEDDED
#include "linker.h"
void abort(void);
#else
static inline tagheap_span fixed_memory(void)
{
#ifdef TAGHEAP_HEAP_BYTES
    __extension__ _Static_assert((TAGHEAP_HEAP_BYTES) >= TAGHEAP_MIN_REGION,
                                 "TAGHEAP_HEAP_BYTES is too small");
    __extension__ _Static_assert((TAGHEAP_HEAP_BYTES) <= TAGHEAP_MAX_REGION,
                                 "TAGHEAP_HEAP_BYTES is too large");
    static char heap_memory[TAGHEAP_HEAP_BYTES] __attribute__((aligned(TAGHEAP_ALIGNMENT)));
    return (tagheap_span){heap_memory, sizeof heap_memory};
#else
    return (tagheap_span){NULL, 0};
#endif
}

/* abort needs three system calls that a project may not have, so a drop-in does not bring it in. */
void abort(void) __attribute__((weak));
#endif

/* Trusted: the program may replace it. */
__attribute__((weak, noinline))
TAGHEAP_CODE("tagheap_libc_fault") void tagheap_libc_fault(tagheap_status status, void *ptr)
{
    (void)status, (void)ptr;
    if (!TAGHEAP_IS_SET(TAGHEAP_EMBEDDED) || (void (*)(void)){abort} != NULL)
        abort();
    __builtin_trap();
}

#endif
