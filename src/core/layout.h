/* Where everything lies. The region is an array of 32-bit words:
 *
 *   scratch | class map | list heads | fence | block ... block | fence | live map
 *
 * Sizes and positions count units of TAGHEAP_ALIGNMENT bytes. A block is named by the unit where
 * its payload starts, and 0 names no block:
 *
 *   live:  header | payload ...               | footer       header = footer = 2 * size
 *   free:  header | back link | forward link  | footer       header = footer = 2 * size + 1
 *
 * The live map comes last so that a growable heap pays only for its current size. */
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
#define EXACT_CLASSES 32u
#define MAX_CLASSES 64u

/* Word indices. Word 0 is the back link of "no block": writing there saves a branch. */
#define CLASS_MAP 1u
#define HEADS 3u
#define HEADER(block) (UNIT_WORDS * (block)-1)
#define FOOTER_BEFORE(block) (UNIT_WORDS * (block)-2)
#define PAYLOAD(block) (UNIT_WORDS * (block))
#define BACK_LINK(block) (UNIT_WORDS * (block))
#define FORWARD_LINK(block) (UNIT_WORDS * (block) + 1)
#define LIVE_MAP(end) (UNIT_WORDS * (end))
#define LIVE_MAP_WORDS(end) ((end) / 32 + 1)
#define REGION_WORDS(end) (LIVE_MAP(end) + LIVE_MAP_WORDS(end))

/* The same as pointers, spelt so that compilers fold the constant into the address. */
#define BACK_LINK_AT(heap, block) ((heap)->words + PAYLOAD(block))
#define FORWARD_LINK_AT(heap, block) (BACK_LINK_AT(heap, block) + 1)
#define HEADER_AT(heap, block) (BACK_LINK_AT(heap, block) - 1)
#define FOOTER_BEFORE_AT(heap, block) (BACK_LINK_AT(heap, block) - 2)

#define USABLE_WORDS(size) (UNIT_WORDS * (size)-2)
#define USABLE_BYTES(size) (UNIT_BYTES * (size)-TAG_BYTES)

_Static_assert(TAGHEAP_ALIGNMENT == 8 || TAGHEAP_ALIGNMENT == 16, "alignment must be 8 or 16");
_Static_assert(sizeof(size_t) >= 4 && sizeof(int) >= 4, "needs a 32-bit or 64-bit target");
_Static_assert(sizeof(tagheap) <= 64, "the handle must fit in 64 bytes");

/* Inlining specialises the shared steps for each path; OUT_OF_LINE keeps the common paths short. */
#ifndef __OPTIMIZE_SIZE__
#define BUILT_FOR_SPEED true
#define INLINE static inline __attribute__((always_inline))
#define OUT_OF_LINE static __attribute__((noinline))
#else
#define BUILT_FOR_SPEED false
#define INLINE static inline
#define OUT_OF_LINE static
#endif

/* -Os leaves out the shortcuts, which change no result. The contract does not say what this
 * returns, so the proof covers both builds. */
/*@ assigns \nothing; */
INLINE bool use_shortcuts(void)
{
    return BUILT_FOR_SPEED;
}

#endif
