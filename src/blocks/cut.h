/* Cutting a live block from free space. */
#ifndef TAGHEAP_BLOCKS_CUT_H
#define TAGHEAP_BLOCKS_CUT_H

#include "guarded.h"

/* Fills the hole with a live block of `need` units and a free rest, if the rest can be a block. */
/*@ requires consistent(heap) && held_size == 0 && HOLE_IS(block, size);
    requires MIN_UNITS <= need <= size && !IS_FREE(block + size);
    assigns BLOCKS;
    ensures settled: settled(heap) && \result != 0;
    ensures allocated: allocated{Pre, Post}(heap, block, need);
    ensures contents: stretch_kept{Pre, Post}(heap->words, block, block + live[block]); */
INLINE bool settle(tagheap *heap, units block, units size, units need)
{
    if (size - need >= MIN_UNITS) {
        if (!enlist(heap, block, block + need, size - need))
            return false;
        size = need;
    }
    mark_live(heap, block, size);
    return true;
}

/* Whether `settle` will pass its guards. For callers that must first do what cannot be undone. */
/*@ requires consistent(heap) && hole == hole_start && !NO_HOLE && need <= size <= heap->end;
    assigns \nothing;
    ensures \result != 0; */
static bool can_settle(const tagheap *heap, units hole, units size, units need)
{
    //@ ghost fits_a_class(heap, size - need);
    return size - need < MIN_UNITS || place_for(heap, hole, class_of(size - need)) != BROKEN;
}

/* Cuts a live block from the start of a free one. */
/*@ requires settled(heap) && IS_FREE(block) && MIN_UNITS <= need <= spare[block];
    assigns BLOCKS;
    ensures settled: settled(heap) && \result != 0;
    ensures allocated: allocated{Pre, Post}(heap, block, need); */
INLINE bool carve(tagheap *heap, units block, units need)
{
    //@ assert !IS_FREE(block + spare[block]);
    units size = unlist(heap, block);
    return !RARELY(size < need) && settle(heap, block, size, need);
}

/* The same, after a `gap` that stays free. */
/*@ requires settled(heap) && IS_FREE(block) && MIN_UNITS <= need && gap + need <= spare[block];
    requires gap == 0 || MIN_UNITS <= gap;
    assigns BLOCKS;
    ensures settled: settled(heap) && \result != 0;
    ensures allocated: allocated{Pre, Post}(heap, block + gap, need); */
INLINE bool carve_after_gap(tagheap *heap, units block, units gap, units need)
{
    //@ assert no_free_ends_at(block) && !IS_FREE(block + spare[block]);
    //@ assert block + spare[block] <= heap->end && (gap != 0 ==> !IS_FREE(block + gap));
    units size = unlist(heap, block);
    if (size < need || size - need < gap || !can_settle(heap, block, size - gap, need))
        return false;
    if (gap != 0 && !enlist(heap, block, block, gap))
        return false;
    return settle(heap, block + gap, size - gap, need);
}

#endif
