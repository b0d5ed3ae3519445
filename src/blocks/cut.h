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
    ensures contents: stretch_kept{Pre, Post}(heap->words, block, block + live[block]);
    ensures inside: live[block] <= size; */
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

/*@ requires consistent(heap) && hole == hole_start && !NO_HOLE && size <= heap->end;
    assigns \nothing;
    ensures \result != 0; */
static bool can_enlist(const tagheap *heap, units hole, units size)
{
    //@ ghost fits_a_class(heap, size);
    return size < MIN_UNITS || place_for(heap, hole, class_of(size)) != BROKEN;
}

/* Whether settling will pass its guards. For callers that must first do what cannot be undone. */
/*@ requires consistent(heap) && hole == hole_start && !NO_HOLE && gap + need <= size <= heap->end;
    assigns \nothing;
    ensures \result != 0; */
INLINE bool can_settle(const tagheap *heap, units hole, units size, units gap, units need)
{
    return can_enlist(heap, hole, gap) && can_enlist(heap, hole, size - gap - need);
}

/* As `settle`, after a `gap` that becomes a free block. */
/*@ requires consistent(heap) && held_size == 0 && HOLE_IS(block, size) && !IS_FREE(block + size);
    requires MIN_UNITS <= need && gap + need <= size && (gap != 0 ==> no_free_ends_at(block));
    requires gap == 0 || MIN_UNITS <= gap;
    assigns BLOCKS;
    ensures settled: settled(heap) && \result != 0;
    ensures allocated: allocated{Pre, Post}(heap, block + gap, need);
    ensures contents:
      stretch_kept{Pre, Post}(heap->words, block + gap, block + gap + live[block + gap]);
    ensures inside: gap + live[block + gap] <= size; */
static bool settle_after_gap(tagheap *restrict heap, units block, units size, units gap, units need)
{
    //@ assert block + size <= heap->end < MAX_UNITS && !IS_FREE(block + gap);
    return (gap == 0 || enlist(heap, block, block, gap)) &&
           settle(heap, block + gap, size - gap, need);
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
    return size >= need && size - need >= gap && can_settle(heap, block, size, gap, need) &&
           settle_after_gap(heap, block, size, gap, need);
}

#endif
