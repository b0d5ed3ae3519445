/* Tells AddressSanitizer which bytes of the region the program may touch. In any other build, or
 * with -DTAGHEAP_NO_POISON, these macros are empty. */
#ifndef TAGHEAP_POISON_H
#define TAGHEAP_POISON_H

#include "layout.h"

#if defined(__SANITIZE_ADDRESS__)
#define UNDER_ASAN 1
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define UNDER_ASAN 1
#endif
#endif

#if defined(UNDER_ASAN) && !defined(TAGHEAP_NO_POISON)
#include <sanitizer/asan_interface.h>
#define POISON(start, bytes) __asan_poison_memory_region(start, bytes)
#define UNPOISON(start, bytes) __asan_unpoison_memory_region(start, bytes)
#define TOUCHES_POISON static __attribute__((noinline, no_sanitize_address))
/* Otherwise an optimiser may move the access into a caller that ASan does watch. */
#define MAYBE_POISONED volatile

/* The poison of a heap outlives it, and a new heap on the same memory cannot see how far it went.
 * So the latest heaps are remembered, the newest first. */
typedef struct {
    const char *start;
    size_t bytes;
} poisoned_extent;
enum { POISONED_EXTENTS = 64 };
static poisoned_extent poisoned_extents[POISONED_EXTENTS];
static bool poisoned_extents_busy;

static void lock_extents(void)
{
    while (__atomic_test_and_set(&poisoned_extents_busy, __ATOMIC_ACQUIRE)) {}
}

/* A heap of 0 bytes is forgotten. */
static void remember_extent(const void *start, size_t bytes)
{
    lock_extents();
    poisoned_extent moving = {start, bytes};
    for (int i = 0; i < POISONED_EXTENTS; i++) {
        poisoned_extent displaced = poisoned_extents[i];
        poisoned_extents[i] = moving;
        if (displaced.bytes == 0 || displaced.start == start)
            break;
        moving = displaced;
    }
    __atomic_clear(&poisoned_extents_busy, __ATOMIC_RELEASE);
}

/* Unpoisons the heaps that a new one replaces. A heap inside a live block replaces none. */
static void replace_extents(void *start, size_t bytes)
{
    lock_extents();
    for (int i = 0; i < POISONED_EXTENTS; i++) {
        poisoned_extent *old = &poisoned_extents[i];
        if (old->bytes != 0 && (uintptr_t)old->start < (uintptr_t)start + bytes &&
            (uintptr_t)start < (uintptr_t)old->start + old->bytes &&
            __asan_region_is_poisoned(start, bytes) != NULL) {
            UNPOISON(old->start, old->bytes);
            old->bytes = 0;
        }
    }
    __atomic_clear(&poisoned_extents_busy, __ATOMIC_RELEASE);
}
#define REMEMBER_POISON(heap, count) remember_extent((heap)->words, 4 * (count))
#define REPLACE_POISON(start, bytes) replace_extents(start, bytes)
#else
#define POISON(start, bytes) ((void)0)
#define UNPOISON(start, bytes) ((void)0)
#define TOUCHES_POISON INLINE
#define MAYBE_POISONED
#define REMEMBER_POISON(heap, count) ((void)0)
#define REPLACE_POISON(start, bytes) ((void)0)
#endif

#define POISON_WORDS(heap, start, count) POISON((heap)->words + (start), 4 * (count))
#define UNPOISON_WORDS(heap, start, count) UNPOISON((heap)->words + (start), 4 * (count))

#endif
