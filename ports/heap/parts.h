/* What all parts of a port use. A port is one translation unit, of a file from each folder in turn:
 *   system/  the lock, and how to report      memory/  where the banks come from
 *   heap/    the calls, which all share       names/   what the program calls */
#ifndef TAGHEAP_HEAP_PARTS_H
#define TAGHEAP_HEAP_PARTS_H

#include "../tagheap_port.h"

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
#define EXPORT(name) __attribute__((used, section(".text." #name)))
#else
#define EXPORT(name)
#endif

#endif
