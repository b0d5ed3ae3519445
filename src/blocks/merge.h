/* Giving a live block back, merged with its free neighbours. */
#ifndef TAGHEAP_BLOCKS_MERGE_H
#define TAGHEAP_BLOCKS_MERGE_H

#include "guarded.h"

/* Makes one free block of the hole and any free block before it. Adds to `gain` the two words of
 * the tags that a merge frees, or returns 0 if the heap has stopped. */
/*@ requires consistent(heap) && HOLE_IS(block, size) && !IS_FREE(block + size);
    requires MIN_UNITS <= size && 0 < gain && IS_WORDS(gain);
    assigns FREE_SPACE;
    ensures consistent: consistent(heap) && NO_HOLE;
    ensures payloads: payloads_kept{Pre, Post}(heap->words, 0);
    ensures counted: gain <= \result <= gain + 2 &&
      GAIN(FREE_WORDS) == USABLE_WORDS(size) + \result - gain; */
INLINE int32_t merge_hole(tagheap *heap, units block, units size, int32_t gain)
{
    //@ assert block + size <= heap->end < MAX_UNITS;
    units before = free_before(heap, block);
    if (before != 0) {
        block -= before;
        if (!unlist(heap, block))
            return 0;
        size += before;
        gain += 2;
    }
    //@ assert consistent(heap) && HOLE_IS(block, size);
    return enlist_inline(heap, block, block, size) ? gain : 0;
}

/* False if it met damage, which stops the heap and leaves the block live. */
/*@ requires settled(heap) && IS_LIVE(block) && size == live[block];
    assigns BLOCKS;
    ensures settled: settled(heap) && \result != 0;
    ensures released: released{Pre, Post}(heap, block);
    ensures counted: GAIN(heap->used_words) == -USABLE_WORDS(size) &&
      GAIN(heap->free_words) >= 0; */
INLINE bool release(tagheap *heap, units block, units size)
{
    //@ ghost hold(heap, block);
    units room = size;
    int32_t gain = usable_words(size);
    if (says_free(heap, block + size)) {
        units after = take_free(heap, block + size, MIN_UNITS);
        if (after == 0)
            return false;
        room += after;
        gain += 2;
    }
    //@ assert consistent(heap) && HOLE_IS(block, room) && !IS_FREE(block + room);
    gain = merge_hole(heap, block, room, gain);
    if (gain == 0)
        return false;
    unmark_live(heap, block);
    recount(heap, -usable_words(size), gain, -1);
    POISON_WORDS(heap, PAYLOAD(block), USABLE_WORDS(size));
    return true;
}

#endif
