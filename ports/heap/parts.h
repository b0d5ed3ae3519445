/* What all parts of a port use. A port is one translation unit, of a file from each folder in turn:
 *   system/            the lock, and how to report
 *   blocks/ or debug/  what a block is
 *   memory/            where the banks come from
 *   heap/              the calls, which all share
 *   names/             what the program calls */
#ifndef TAGHEAP_HEAP_PARTS_H
#define TAGHEAP_HEAP_PARTS_H

#include "../tagheap_port.h"

#ifdef TAGHEAP_DEBUG
#define DEBUGS 1
#else
#define DEBUGS 0
#endif
#ifdef TAGHEAP_BANKS
#define NAMES_BANKS 1
#else
#define NAMES_BANKS 0
#endif
/* A debug build overwrites what is freed in any case. */
#if defined(TAGHEAP_WIPE) && !DEBUGS
#define WIPES true
#elif !defined(WIPES)
#define WIPES (CLEARS_ON_FREE && !DEBUGS)
#endif
#if !defined(TAGHEAP_EMBEDDED) && (DEBUGS || NAMES_BANKS || defined(TAGHEAP_FREERTOS_MALLOC))
#error "these options are for tagheap_malloc.c and heap_tagheap.c"
#endif

#define ANY_ALIGNMENT 1
#define MOST_BYTES 0x70000000u /* from sbrk, or in a debug block, so that each is a ptrdiff_t */

#ifndef OWN_SECTION
#define OWN_SECTION
#endif

/* A task's stack is small, and a debug build shares no slots between what it inlines. So there only
 * what is FLAT is inlined, to save its frame above the library's. APART is never inlined. */
#define FLAT static inline __attribute__((always_inline))
#define APART static __attribute__((noinline, unused)) OWN_SECTION
#ifdef __OPTIMIZE__
#define THIN FLAT
#define OPTIMISED true
#else
#define THIN static inline OWN_SECTION
#define OPTIMISED false
#endif
#define UNUSUAL(condition) __builtin_expect(condition, 0)

/* A section each, so that --gc-sections drops what is not called, with or without
 * -ffunction-sections. `used` keeps link-time optimisation from dropping what only libc calls. */
#ifdef __ELF__
#define EXPORT(name) __attribute__((used, section(".text." TAGHEAP_QUOTED(name)))) OWN_FRAME
#else
#define EXPORT(name) OWN_FRAME
#endif

/* A block's owner is the return address, which inlining would make that of the caller's caller. */
#if DEBUGS
#define OWN_FRAME __attribute__((noinline))
#else
#define OWN_FRAME
#endif

/* The mask costs nothing, and tells WP the range. */
THIN uintptr_t as_number(const void *ptr)
{
    return (uintptr_t)ptr & UINTPTR_MAX;
}

#endif
