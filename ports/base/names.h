/* The short names of the library and the ports. A chip's header, which FreeRTOSConfig.h often brings
 * in, may have taken any of them. Only platform/ needs its meanings, and that has been read by now. */
#ifndef TAGHEAP_BASE_NAMES_H
#define TAGHEAP_BASE_NAMES_H

#include "config.h"

#undef ALWAYS_INLINE
#undef BACK_LINK
#undef BROKEN
#undef CALL_SITE
#undef CLASS_MAP
#undef EXACT_CLASSES
#undef EXPORT
#undef EXPORT_TO_NEWLIB
#undef FOOTER_BEFORE
#undef FORWARD_LINK
#undef HALF_RANGE
#undef HEADER
#undef HEADS
#undef INLINE
#undef LAST_POLICY
#undef LINK_AFTER
#undef LIST_HEAD_START
#undef LIVE_MAP
#undef LIVE_MAP_WORDS
#undef MAX_CLASSES
#undef MAX_UNITS
#undef MAYBE_POISONED
#undef MAY_BE_WRAPPED
#undef MIN_UNITS
#undef ONE_COPY
#undef OUT_OF_LINE
#undef OWN_SECTION
#undef PAYLOAD
#undef POISON
#undef POISON_WORDS
#undef PUBLIC
#undef RARELY
#undef REGION_WORDS
#undef REMEMBER_POISON
#undef REPLACE_POISON
#undef SHARED
#undef SLOW_PATH
#undef SMALL_FRAME
#undef STRONG
#undef STRONG_IN_NEWLIB
#undef TAG_BYTES
#undef TOUCHES_POISON
#undef UNALIASED
#undef UNDER_ASAN
#undef UNIT_BYTES
#undef UNIT_WORDS
#undef UNPOISON
#undef UNPOISON_WORDS
#undef USABLE_BYTES
#undef USABLE_WORDS
#undef WALK
#undef word
#undef units
#undef verdict

/* The library's three types. */
#define word tagheap_own_word
#define units tagheap_own_units
#define verdict tagheap_own_verdict

/* A drop-in keeps its copy of the library to itself. */
#ifdef TAGHEAP_EMBEDDED
#define OWN_SECTION TAGHEAP_CODE("tagheap." TAGHEAP_QUOTED(__COUNTER__))
#define PUBLIC static OWN_SECTION
#endif
#pragma GCC diagnostic ignored "-Wunused-function"

#include "region/layout.h"

/* The library's INLINE does not inline at -O0. This does, to save a frame on a task's small stack. */
#define ALWAYS_INLINE static inline __attribute__((always_inline))

/* For what is rare, or has several callers. At -O0, `inline` only leaves out what is not called. */
#ifdef __OPTIMIZE__
#define OUT_OF_LINE static OWN_SECTION __attribute__((noinline))
#define SLOW_PATH OUT_OF_LINE
#else
#define OUT_OF_LINE INLINE
#define SLOW_PATH ALWAYS_INLINE
#endif

/* At -O0, gcc gives each argument of each inlined call a place of its own in the frame. */
#if defined(__OPTIMIZE__) || defined(__clang__)
#define SMALL_FRAME
#else
#define SMALL_FRAME __attribute__((optimize("Og")))
#endif

#endif
