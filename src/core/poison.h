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
#define IF_POISONING(declaration) declaration
#define TOUCHES_POISON static __attribute__((noinline, no_sanitize_address))
#else
#define POISON(start, bytes) ((void)0)
#define UNPOISON(start, bytes) ((void)0)
#define IF_POISONING(declaration) ((void)0)
#define TOUCHES_POISON INLINE
#endif

#define POISON_WORDS(heap, start, count) POISON((heap)->words + (start), 4 * (count))
#define UNPOISON_WORDS(heap, start, count) UNPOISON((heap)->words + (start), 4 * (count))

#endif
