/* Cutting and merging blocks, as short runs of the four steps. `ordered` is passed down, not read
 * from the handle, so that each policy's path is compiled without the other's work. */
#ifndef TAGHEAP_BLOCKS_H
#define TAGHEAP_BLOCKS_H

#include "sizes.h"
#include "steps.h"

/* How far an ordered list is walked before the walk through memory joins in. */
#define LIST_HEAD_START 12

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
    //@ assert back != 0 ==> IS_FREE(back) && back != block;
    //@ assert ORDERED(heap) != 0 ==> back < block;
    if (use_shortcuts() && back == 0 && size < EXACT_CLASSES)
        detach(heap, block, 0, size);
    else
        detach(heap, block, back, back == 0 ? class_of(size) : 0);
    return back;
}

/*@ requires consistent(heap) && IS_BLOCK(block);
    assigns \nothing;
    ensures \result != 0 ==> IS_FREE(block) && bin[block] == size_class; */
INLINE bool is_in_class(const tagheap *heap, units block, size_t size_class)
{
    return header_of(heap, block) % 2 != 0 && class_of(size_of(heap, block)) == size_class;
}

/* The last block below the hole on the ordered list of `size_class`, or 0. A long walk up the list
 * is raced by a walk down through memory: the longer the list, the nearer its members lie. */
/*@ requires consistent(heap) && ORDERED(heap) != 0 && size_class < heap->classes;
    requires block == hole_start && !NO_HOLE && hint_for_hole(heap, hint);
    assigns \nothing;
    ensures \result != 0 ==> IS_FREE(\result) && bin[\result] == size_class;
    ensures between(\result, block, \result == 0 ? head[size_class] : next[\result]); */
INLINE units listed_below(const tagheap *heap, units block, size_t size_class, units hint)
{
    units back = 0;
    units forward = first_on_list(heap, size_class);
    if (use_shortcuts() && size_class >= EXACT_CLASSES && hint != 0 &&
        is_in_class(heap, hint, size_class))
        forward = hint;
    units near = block;
    size_t head_start = LIST_HEAD_START;
    /*@ loop invariant back < block && (back != 0 ==> IS_FREE(back) && bin[back] == size_class);
        loop invariant forward != 0 ==> IS_FREE(forward) && bin[forward] == size_class;
        loop invariant 0 < forward < block ||
          forward == (back == 0 ? head[size_class] : next[back]);
        loop invariant near <= block && edge(heap, near);
        loop assigns back, forward, near, head_start;
        loop variant forward == 0 ? 0 : MAX_UNITS - forward; */
    while (forward != 0 && forward < block) {
        back = forward;
        if (head_start != 0) {
            head_start--;
        } else if (use_shortcuts() && near > back) {
            near = block_before(heap, near);
            //@ assert IS_BLOCK(back) && back <= near;
            if (is_in_class(heap, near, size_class))
                back = near;
        }
        forward = next_on_list(heap, back);
        //@ assert forward == 0 || back < forward;
    }
    return back;
}

/*@ requires size_class == class_for(size);
    ENLISTS; */
INLINE void enlist_in(tagheap *heap, units block, units size, size_t size_class, bool ordered,
                      units hint)
{
    //@ assert size <= heap->max_size / UNIT_BYTES <= MAX_UNITS;
    //@ ghost classes_ascend(size);
    units back = ordered ? listed_below(heap, block, size_class, hint) : 0;
    units forward = back != 0 ? next_on_list(heap, back) : first_on_list(heap, size_class);
    attach(heap, block, size, size_class, back, forward);
}

/* Makes a free block of the start of the hole. */
/*@ ENLISTS; */
INLINE void enlist(tagheap *heap, units block, units size, bool ordered, units hint)
{
    if (use_shortcuts() && size < EXACT_CLASSES)
        enlist_in(heap, block, size, size, ordered, 0);
    else
        enlist_in(heap, block, size, class_of(size), ordered, hint);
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
