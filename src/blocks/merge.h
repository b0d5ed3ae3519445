/* Giving a live block back, merged with its free neighbours. */
#ifndef TAGHEAP_BLOCKS_MERGE_H
#define TAGHEAP_BLOCKS_MERGE_H

#include "guarded.h"

/* Extends the hole over a free neighbour; false on damage. */
/*@ requires consistent(heap) && !NO_HOLE && IS_FREE(block) && beside_hole(block, spare[block]);
    assigns REGION, heap->free_words, BLOCK_AT(block), spare[block], TOTALS(spare), LIST_MODEL;
    ensures consistent: consistent(heap) && \result != 0;
    ensures taken: spare[block] == 0 && hole_took{Pre, Post}(block, \old(spare[block]));
    ensures payloads: payloads_kept{Pre, Post}(heap->words, 0);
    ensures hole: stretch_kept{Pre, Post}(heap->words, \old(hole_start), \old(hole_end));
    ensures counted: FREE_GAIN == -USABLE_WORDS(\old(spare[block])); */
SHARED bool take_neighbour(tagheap *UNALIASED heap, units block)
{
    return unlist(heap, block) != 0;
}

/* The same for a neighbour of `size` free units, which may be none. */
/*@ requires consistent(heap) && !NO_HOLE && IN_RANGE(block);
    requires size != 0 ==> size == spare[block] && beside_hole(block, size);
    assigns REGION, heap->free_words, BLOCK_AT(block), spare[block], TOTALS(spare), LIST_MODEL;
    ensures consistent: consistent(heap) && \result != 0;
    ensures taken: size != 0 ? spare[block] == 0 && hole_took{Pre, Post}(block, size) :
      spare[block] == \old(spare[block]) && hole_start == \old(hole_start) &&
      hole_end == \old(hole_end);
    ensures payloads: payloads_kept{Pre, Post}(heap->words, 0);
    ensures hole: stretch_kept{Pre, Post}(heap->words, \old(hole_start), \old(hole_end));
    ensures counted: FREE_GAIN >= -UNIT_WORDS * size; */
INLINE bool absorb(tagheap *heap, units block, units size)
{
    return size == 0 || !RARELY(!take_neighbour(heap, block));
}

/* Makes a free block of the whole hole; false on damage. */
/*@ requires consistent(heap) && HOLE_IS(block, size) && MIN_UNITS <= size;
    requires alone: no_free_ends_at(block) && !IS_FREE(block + size);
    assigns REGION, heap->free_words, BLOCK_AT(block), spare[block], owner[..], TOTALS(spare),
      LIST_MODEL;
    ensures consistent: consistent(heap) && \result != 0;
    ensures filled: spare[block] == size && NO_HOLE;
    ensures payloads: payloads_kept{Pre, Post}(heap->words, 0);
    ensures counted: FREE_GAIN == USABLE_WORDS(size); */
SHARED bool free_hole(tagheap *UNALIASED heap, units block, units size)
{
    return enlist(heap, block, block, size);
}

/* Makes one free block of the hole and its free neighbours. */
/*@ requires consistent(heap) && HOLE_IS(block, size) && MIN_UNITS <= size;
    assigns FREE_SPACE;
    ensures consistent: consistent(heap) && NO_HOLE && \result != 0;
    ensures payloads: payloads_kept{Pre, Post}(heap->words, 0);
    ensures counted: FREE_GAIN >= 0; */
INLINE bool merge_hole(tagheap *heap, units block, units size)
{
    //@ assert block + size <= heap->end < MAX_UNITS;
    units after = free_after(heap, block + size);
    if (!absorb(heap, block + size, after))
        return false;
    //@ assert HOLE_IS(block, size + after) && !IS_FREE(block + size + after);
    units before = free_before(heap, block);
    if (!absorb(heap, block - before, before))
        return false;
    return free_hole(heap, block - before, before + size + after);
}

/* False if it met damage, which stops the heap and leaves the block live. */
/*@ requires settled(heap) && IS_LIVE(block) && size == live[block];
    assigns BLOCKS;
    ensures settled: settled(heap) && \result != 0;
    ensures released: released{Pre, Post}(heap, block);
    ensures counted: USED_GAIN == -USABLE_WORDS(size) && FREE_GAIN >= 0; */
INLINE bool release(tagheap *heap, units block, units size)
{
    //@ ghost hold(heap, block);
    if (!merge_hole(heap, block, size))
        return stop(heap) != 0;
    unmark_live(heap, block, size);
    POISON_WORDS(heap, PAYLOAD(block), USABLE_WORDS(size));
    return true;
}

#endif
