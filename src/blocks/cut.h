/* Cutting a live block from free space. A result of 0 or false means that the heap has stopped. */
#ifndef TAGHEAP_BLOCKS_CUT_H
#define TAGHEAP_BLOCKS_CUT_H

#include "guarded.h"

/* Fills the hole with a live block of `need` units and a free rest, if the rest can be a block.
 * The hole has taken `used` words from a live block, and `unused` from free ones. */
/*@ requires consistent(heap) && held_size == 0 && HOLE_IS(block, size) && !IS_FREE(block + size);
    requires MIN_UNITS <= need <= size && hole_holds(heap, used, unused);
    assigns BLOCKS;
    ensures settled: settled(heap) && \result != 0 && gains{Pre, Post}(heap, 1 - COUNTED(used));
    ensures made_live: made_live{Pre, Post}(heap, block, need);
    ensures contents: stretch_kept{Pre, Post}(heap->words, block, block + live[block]);
    ensures inside: live[block] <= size; */
INLINE bool settle(tagheap *heap, units block, units size, units need, int32_t used, int32_t unused)
{
    if (size - need >= MIN_UNITS) {
        if (!enlist(heap, block, block + need, size - need))
            return false;
        unused -= usable_words(size - need);
        size = need;
    }
    mark_live(heap, block, size);
    recount(heap, usable_words(size) - used, -unused, used == 0 ? 1 : 0);
    return true;
}

/* Cuts a live block from the start of the free one that `link` leads to, and returns it. */
/*@ requires settled(heap) && leads_to_free(heap, link);
    requires MIN_UNITS <= need <= spare[heap->words[link]];
    assigns BLOCKS;
    ensures settled: settled(heap) && \result == \old(heap->words[link]);
    ensures allocated: allocated{Pre, Post}(heap, \result, need); */
INLINE units carve(tagheap *heap, size_t link, units need)
{
    units block = load(heap->words + link);
    //@ assert IS_BLOCK(block) && !IS_FREE(block + spare[block]);
    //@ ghost passes_guards(heap, block);
    units size = RARELY(block == 0) ? 0 : free_size(heap, block);
    if (size == 0 || RARELY(size < need))
        return stop(heap);
    if (!unlist_from(heap, block, link) || !settle(heap, block, size, need, 0, usable_words(size)))
        return 0;
    return block;
}

/*@ requires consistent(heap) && hole == hole_start && !NO_HOLE && size <= heap->end;
    assigns \nothing;
    ensures \result != 0; */
SHARED bool can_enlist(const tagheap *heap, units hole, units size)
{
    if (size < MIN_UNITS)
        return true;
    //@ ghost fits_a_class(heap, size);
    size_t size_class = class_of(size);
    units back = follows_policy(heap, TAGHEAP_FIRST_FIT) ? listed_below(heap, hole, size_class) : 0;
    return points_back(heap, LINK_AFTER(size_class, back), listed_after(heap, size_class, back));
}

/* Runs the guards of `refill`, for callers that must first do what cannot be undone. */
/*@ requires consistent(heap) && hole == hole_start && !NO_HOLE && gap + need <= size <= heap->end;
    assigns \nothing;
    ensures \result != 0; */
INLINE bool can_refill(tagheap *heap, units hole, units size, units gap, units need)
{
    bool passes = can_enlist(heap, hole, gap) && can_enlist(heap, hole, size - gap - need);
    if (!passes)
        (void)stop(heap);
    return passes;
}

/* As `settle`, after a `gap` that becomes a free block. */
/*@ requires consistent(heap) && held_size == 0 && HOLE_IS(block, size) && !IS_FREE(block + size);
    requires MIN_UNITS <= need && gap + need <= size && hole_holds(heap, used, unused);
    requires 0 <= unused && (gap != 0 ==> MIN_UNITS <= gap && no_free_ends_at(block));
    assigns BLOCKS;
    ensures settled: settled(heap) && \result != 0;
    ensures counted: gains{Pre, Post}(heap, 1 - COUNTED(used));
    ensures made_live: made_live{Pre, Post}(heap, block + gap, need);
    ensures contents:
      stretch_kept{Pre, Post}(heap->words, block + gap, block + gap + live[block + gap]);
    ensures inside: gap + live[block + gap] <= size; */
SHARED bool refill(tagheap *UNALIASED heap, units block, units size, units gap, units need,
                   int32_t used, int32_t unused)
{
    //@ assert block + size <= heap->end < MAX_UNITS && !IS_FREE(block + gap);
    return (gap == 0 || enlist(heap, block, block, gap)) &&
           settle(heap, block + gap, size - gap, need, used,
                  unused - (gap != 0 ? usable_words(gap) : 0));
}

/* As `carve`, after a `gap` that stays free. */
/*@ requires settled(heap) && IS_FREE(block) && MIN_UNITS <= need && gap + need <= spare[block];
    requires gap == 0 || MIN_UNITS <= gap;
    assigns BLOCKS;
    ensures settled: settled(heap) && \result != 0;
    ensures allocated: allocated{Pre, Post}(heap, block + gap, need); */
INLINE bool carve_after_gap(tagheap *heap, units block, units gap, units need)
{
    //@ assert no_free_ends_at(block) && !IS_FREE(block + spare[block]);
    //@ assert block + spare[block] <= heap->end && (gap != 0 ==> !IS_FREE(block + gap));
    units size = take_free(heap, block, gap + need);
    return size != 0 && can_refill(heap, block, size, gap, need) &&
           refill(heap, block, size, gap, need, 0, usable_words(size));
}

#endif
