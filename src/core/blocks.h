/* Cutting and merging blocks, as short runs of the four steps. `ordered` is passed down, not read
 * from the handle, so that each policy's path is compiled without the other's work. */
#ifndef TAGHEAP_BLOCKS_H
#define TAGHEAP_BLOCKS_H

#include "sizes.h"
#include "steps.h"

/* Returns the block before it on its list: a block of much the same size belongs near there. */
/*@ requires consistent(heap) && IS_FREE(block) && size == spare[block] && beside_hole(block, size);
    assigns REGION, heap->blocks, BLOCK_AT(block), spare[block], TOTALS(spare), LIST_MODEL;
    ensures consistent: consistent(heap);
    ensures taken: spare[block] == 0 && hole_took{Pre, Post}(block, size);
    ensures hint: hint_for_hole(heap, \result);
    ensures payloads: payloads_kept{Pre, Post}(heap->words, 0);
    ensures hole: stretch_kept{Pre, Post}(heap->words, \old(hole_start), \old(hole_end)); */
INLINE units unlist(tagheap *heap, units block, units size)
{
    units back = back_link(heap, block);
    //@ assert same(prev[block], back) && bin[block] == class_for(size) && size <= MAX_UNITS;
    //@ assert back != 0 ==> IS_FREE(back) && back != block && (ORDERED(heap) != 0 ==> back < block);
    detach(heap, block, back, back == 0 ? class_of(size) : 0);
    return back;
}

/* The last block below the hole on the ordered list of `size_class`, or 0. */
/*@ requires consistent(heap) && ORDERED(heap) != 0 && size_class < heap->classes;
    requires block == hole_start && !NO_HOLE && hint_for_hole(heap, hint);
    assigns \nothing;
    ensures \result != 0 ==> IS_FREE(\result) && bin[\result] == size_class;
    ensures between(\result, block, \result == 0 ? head[size_class] : next[\result]); */
INLINE units listed_below(const tagheap *heap, units block, size_t size_class, units hint)
{
    units back = 0;
    units forward = first_on_list(heap, size_class);
    if (size_class >= EXACT_CLASSES && hint != 0 && class_of(size_of(heap, hint)) == size_class)
        forward = hint;
    /*@ loop invariant back < block && (back != 0 ==> IS_FREE(back) && bin[back] == size_class);
        loop invariant forward != 0 ==> IS_FREE(forward) && bin[forward] == size_class;
        loop invariant 0 < forward < block ||
          forward == (back == 0 ? head[size_class] : next[back]);
        loop assigns back, forward;
        loop variant forward == 0 ? 0 : listed - rank[forward]; */
    while (forward != 0 && forward < block) {
        back = forward;
        forward = next_on_list(heap, back);
    }
    return back;
}

/* Makes a free block of the start of the hole. */
/*@ requires consistent(heap) && hole_offers(block, size) && ordered == ORDERED(heap);
    requires alone: no_free_ends_at(block) && !IS_FREE(block + size);
    requires hint: hint_for_hole(heap, hint);
    assigns REGION, heap->blocks, span[block], spare[block], owner[..], hole_start, TOTALS(spare),
      LIST_MODEL;
    ensures consistent: consistent(heap);
    ensures filled: spare[block] == size && hole_start == block + size;
    ensures payloads: payloads_kept{Pre, Post}(heap->words, 0); */
INLINE void enlist(tagheap *heap, units block, units size, bool ordered, units hint)
{
    //@ assert size <= heap->max_size / UNIT_BYTES <= MAX_UNITS;
    //@ ghost classes_ascend(size);
    size_t size_class = class_of(size);
    units back = ordered ? listed_below(heap, block, size_class, hint) : 0;
    units forward = back != 0 ? next_on_list(heap, back) : first_on_list(heap, size_class);
    attach(heap, block, size, size_class, back, forward);
}

/* Fills the hole with a live block of `need` units and a free rest, if the rest can be a block. */
/*@ requires consistent(heap) && HOLE_IS(block, size) && MIN_UNITS <= need <= size;
    requires alone: !IS_FREE(block + size);
    requires ordered == ORDERED(heap) && hint_for_hole(heap, hint);
    assigns HEAP_STATE;
    ensures intact: intact(heap);
    ensures allocated: allocated{Pre, Post}(heap, block, need);
    ensures contents: stretch_kept{Pre, Post}(heap->words, block, block + live[block]); */
INLINE void settle(tagheap *heap, units block, units size, units need, bool ordered, units hint)
{
    if (size - need < MIN_UNITS) {
        mark_live(heap, block, size);
    } else {
        mark_live(heap, block, need);
        enlist(heap, block + need, size - need, ordered, hint);
    }
}

/* Cuts a live block from the start of a free one. */
/*@ requires intact(heap) && IS_FREE(block) && MIN_UNITS <= need <= spare[block];
    requires ordered == ORDERED(heap);
    assigns HEAP_STATE;
    ensures intact: intact(heap);
    ensures allocated: allocated{Pre, Post}(heap, block, need); */
INLINE void carve(tagheap *heap, units block, units need, bool ordered)
{
    units size = size_of(heap, block);
    //@ assert size == spare[block] && !IS_FREE(block + size);
    units hint = unlist(heap, block, size);
    settle(heap, block, size, need, ordered, hint);
}

/* Extends the hole over the free block after it, of `after` units, if that is not 0. */
/*@ requires consistent(heap) && !NO_HOLE && unit == hole_end && after == spare[unit];
    assigns REGION, heap->blocks, BLOCK_AT(unit), spare[unit], TOTALS(spare), LIST_MODEL;
    ensures consistent: consistent(heap);
    ensures taken: hole_start == \old(hole_start) && hole_end == unit + after && spare[unit] == 0;
    ensures hint: hint_for_hole(heap, \result);
    ensures payloads: payloads_kept{Pre, Post}(heap->words, 0);
    ensures hole: stretch_kept{Pre, Post}(heap->words, hole_start, unit); */
INLINE units absorb_after(tagheap *heap, units unit, units after)
{
    return after != 0 ? unlist(heap, unit, after) : 0;
}

/* Makes one free block of the hole and its free neighbours. */
/*@ requires consistent(heap) && HOLE_IS(block, size) && MIN_UNITS <= size;
    requires ordered == ORDERED(heap);
    assigns REGION, heap->blocks, span[..], spare[..], owner[..], hole_start, hole_end,
      TOTALS(spare), LIST_MODEL;
    ensures intact: intact(heap);
    ensures payloads: payloads_kept{Pre, Post}(heap->words, 0); */
INLINE void merge_hole(tagheap *heap, units block, units size, bool ordered)
{
    //@ assert block + size <= heap->end < MAX_UNITS;
    units before = free_before(heap, block);
    units after = free_after(heap, block + size);
    units hint = absorb_after(heap, block + size, after);
    block -= before;
    if (before != 0) {
        units other = unlist(heap, block, before);
        if (before > after || hint == block)
            hint = other;
    }
    enlist(heap, block, before + size + after, ordered, hint);
}

#endif
