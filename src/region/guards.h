/* The guards. The program may have overwritten any word of the region, so no size or link is acted
 * on until it has passed one of these. Safety needs only their tests of range; the tests that two
 * words agree are what keeps stray bytes from being taken for a block. */
#ifndef TAGHEAP_REGION_GUARDS_H
#define TAGHEAP_REGION_GUARDS_H

#include "words.h"

/* The size in a block's header, or 0 if no block that large could start there. */
/*@ requires described(heap) && 0 < block <= heap->end;
    assigns \nothing;
    ensures header_fits(heap, block) ? \result == CLAIMED(block) : \result == 0; */
INLINE units possible_size(const tagheap *heap, units block)
{
    units size = header_of(heap, block) / 2;
    return RARELY(size < MIN_UNITS || size > end_of(heap) - block) ? 0 : size;
}

/* The same, but also 0 unless the footer agrees, and both give the state expected. */
/*@ requires described(heap) && 0 < block <= heap->end && is_free <= 1;
    assigns \nothing;
    ensures tags_agree(heap, block, is_free) ? \result == CLAIMED(block) : \result == 0; */
INLINE units tagged_size(const tagheap *heap, units block, word is_free)
{
    word tag = header_of(heap, block);
    if (RARELY(tag % 2 != is_free))
        return 0;
    units size = possible_size(heap, block);
    return RARELY(size == 0 || footer_before(heap, block + size) != tag) ? 0 : size;
}

/* The size of the free block that a link leads to, or 0 if there is none. */
/*@ requires described(heap) && 0 < block;
    assigns \nothing;
    ensures block < heap->end && tags_agree(heap, block, 1)
      ? \result == CLAIMED(block) : \result == 0; */
INLINE units free_size(const tagheap *heap, units block)
{
    return RARELY(block >= end_of(heap)) ? 0 : tagged_size(heap, block, 1);
}

/* The same in a walk along a list. A walk that has used up its steps is going round a cycle. */
/*@ requires described(heap) && 0 < block;
    assigns \nothing;
    ensures steps != 0 && block < heap->end && tags_agree(heap, block, 1)
      ? \result == CLAIMED(block) : \result == 0; */
INLINE units visit(const tagheap *heap, units block, size_t steps)
{
    return RARELY(steps == 0) ? 0 : free_size(heap, block);
}

/* The size in the footer before `unit`, or 0 unless it is possible and a header agrees with it. */
/*@ requires described(heap) && 0 < unit <= heap->end;
    assigns \nothing;
    ensures \let tag = heap->words[FOOTER_BEFORE(unit)];
      MIN_UNITS <= tag / 2 < unit && heap->words[HEADER(unit - tag / 2)] == tag
        ? \result == tag / 2 : \result == 0; */
INLINE units confirmed_size_before(const tagheap *heap, units unit)
{
    word tag = footer_before(heap, unit);
    units size = tag / 2;
    return RARELY(size < MIN_UNITS || size >= unit || header_of(heap, unit - size) != tag) ? 0
                                                                                           : size;
}

/* Whether `block`, which was read from the word `link`, ends a list or points back at that word. */
/*@ requires described(heap);
    assigns \nothing;
    ensures \result != 0 <==> mirrors(heap, link, block); */
INLINE bool points_back(const tagheap *heap, size_t link, units block)
{
    return block == 0 || !RARELY(block >= end_of(heap) || back_link(heap, block) != link);
}

/* Whether the word that a block's back link names does lead to it. */
/*@ requires described(heap) && block < heap->end;
    assigns \nothing;
    ensures \result != 0 <==> led_to(heap, block); */
INLINE bool is_led_to(const tagheap *heap, units block)
{
    size_t link = back_link(heap, block);
    return !RARELY(link / UNIT_WORDS >= end_of(heap) || load(heap->words + link) != block);
}

#endif
