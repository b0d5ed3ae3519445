/* Where everything lies. The region is an array of 32-bit words:
 *
 *   unused | class map | list heads | fence | block ... block | fence | live map
 *
 * Sizes and positions count units of TAGHEAP_ALIGNMENT bytes. A block is named by the unit where
 * its payload starts, and 0 names no block:
 *
 *   live:  header | payload ...               | footer       header = footer = 2 * size
 *   free:  header | back link | forward link  | footer       header = footer = 2 * size + 1
 *
 * A forward link or a list head holds a block; a back link holds the index of the word that leads
 * to its block. The live map comes last so that a growable heap pays only for its current size. */
#ifndef TAGHEAP_LAYOUT_H
#define TAGHEAP_LAYOUT_H

#include "../tagheap.h"

typedef tagheap_word word;
typedef size_t units;

#define UNIT_BYTES ((size_t)TAGHEAP_ALIGNMENT)
#define UNIT_WORDS (UNIT_BYTES / 4)
#define TAG_BYTES 8u
#define MIN_UNITS (16 / UNIT_BYTES)
#define MAX_UNITS 0x1FFFFF00u /* above any position or size, and a multiple of 32 */
#define BROKEN MAX_UNITS      /* what a search gives when it meets damage: never a block */
#define EXACT_CLASSES 32u
#define MAX_CLASSES 64u
#define LAST_POLICY TAGHEAP_BOUNDED_FIT

/* Word indices. Word 0 is not used, so that 0 names no word. */
#define CLASS_MAP 1u
#define HEADS 3u
#define HEADER(block) (UNIT_WORDS * (block)-1)
#define FOOTER_BEFORE(block) (UNIT_WORDS * (block)-2)
#define PAYLOAD(block) (UNIT_WORDS * (block))
#define BACK_LINK(block) (UNIT_WORDS * (block))
#define FORWARD_LINK(block) (UNIT_WORDS * (block) + 1)
#define LINK_AFTER(size_class, back) ((back) != 0 ? FORWARD_LINK(back) : HEADS + (size_class))
#define LIVE_MAP(end) (UNIT_WORDS * (end))
#define LIVE_MAP_WORDS(end) ((end) / 32 + 1)
#define REGION_WORDS(end) (LIVE_MAP(end) + LIVE_MAP_WORDS(end))

#define USABLE_WORDS(size) (UNIT_WORDS * (size)-2)
#define USABLE_BYTES(size) (UNIT_BYTES * (size)-TAG_BYTES)

#if SIZE_MAX < UINT32_MAX || __INT_MAX__ < INT32_MAX
#error "tagheap needs a 32-bit or 64-bit target"
#endif

/* The one policy of this build, or -1 for all. It is a constant that the compiler folds and whose
 * value the proofs are not told, so they cover every such build at once. */
#ifdef TAGHEAP_ONLY_POLICY
__extension__ _Static_assert(TAGHEAP_ONLY_POLICY >= 0 && TAGHEAP_ONLY_POLICY <= LAST_POLICY,
                             "no such policy");
static const int only_policy = TAGHEAP_ONLY_POLICY;
#else
static const int only_policy = -1;
#endif

#ifndef TAGHEAP_EMBEDDED
/* A drop-in makes the public functions static, and gives each function a section of its own. */
#define PUBLIC
#define OWN_SECTION
#endif

/* Most functions are inlined even at -Os, but not at -O0, where that would bloat the code. */
#ifdef __OPTIMIZE__
#define INLINE static inline __attribute__((always_inline))
#else
#define INLINE static inline OWN_SECTION
#endif

/* At -Os a SHARED function has one copy. For speed it is inlined, and then a `restrict` would hide
 * the caller's. A WALK stays apart, so that it takes no registers from the calls that make none. */
#ifdef __OPTIMIZE_SIZE__
#define SHARED static OWN_SECTION
#define ONE_COPY SHARED __attribute__((noinline))
#define UNALIASED restrict
#define WALK INLINE
#else
#define SHARED INLINE
#define ONE_COPY INLINE
#define UNALIASED
#define WALK static OWN_SECTION __attribute__((noinline))
#endif

#define RARELY(condition) __builtin_expect(condition, 0)

#endif
