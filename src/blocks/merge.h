/* Giving a live block back, merged with its free neighbours. */
#ifndef TAGHEAP_BLOCKS_MERGE_H
#define TAGHEAP_BLOCKS_MERGE_H

#include "guarded.h"

/* Makes one free block of the hole and the `before` free units before it. False if it met damage. */
/*@ requires consistent(heap) && HOLE_IS(block, size) && !IS_FREE(block + size) && MIN_UNITS <= size;
    requires before != 0 ==> IS_FREE(block - before) && spare[block - before] == before;
    requires before < block && no_free_ends_at(block - before);
    assigns FREE_SPACE;
    ensures consistent: consistent(heap) && NO_HOLE && \result != 0;
    ensures payloads: payloads_kept{Pre, Post}(heap->words, 0);
    ensures counted: GAIN(FREE_WORDS) == USABLE_WORDS(size) + (before != 0 ? 2 : 0); */
INLINE bool merge_hole(tagheap *heap, units before, units block, units size)
{
    //@ assert block + size <= heap->end < MAX_UNITS;
    if (before != 0) {
        block -= before;
        if (!unlist(heap, block)) {
            //@ assert no_guard_fails: \false;
            return false;
        }
        size += before;
    }
    //@ assert consistent(heap) && HOLE_IS(block, size);
    return enlist_inline(heap, block, block, size);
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
    int32_t gain = usable_words(size); /* in free words; each merge frees two tags */
    if (says_free(heap, block + size)) {
        units after = take_free(heap, block + size, MIN_UNITS);
        if (after == 0) {
            //@ assert no_guard_fails: \false;
            return false;
        }
        room += after;
        gain += 2;
    }
    //@ assert consistent(heap) && HOLE_IS(block, room) && !IS_FREE(block + room);
    units before = free_before(heap, block);
    if (before != 0)
        gain += 2;
    if (!merge_hole(heap, before, block, room)) {
        //@ assert no_guard_fails: \false;
        return false;
    }
    unmark_live(heap, block);
    recount(heap, -usable_words(size), gain, -1);
    POISON_WORDS(heap, PAYLOAD(block), USABLE_WORDS(size));
    return true;
}

#endif
