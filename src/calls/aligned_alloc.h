/* tagheap_aligned_alloc. */
#ifndef TAGHEAP_CALLS_ALIGNED_ALLOC_H
#define TAGHEAP_CALLS_ALIGNED_ALLOC_H

#include "../fit/aligned.h"
#include "alloc.h"

/* Cuts a live block at the first aligned place in a free one; 0 on damage, which stops the heap. */
/*@ requires settled(heap) && MIN_UNITS <= need && 2 <= step <= SIZE_MAX / UNIT_BYTES;
    requires 0 < block && aligned_choice(heap, need, step, block);
    assigns BLOCKS;
    ensures settled: settled(heap);
    ensures choice: \result != 0 && found_aligned{Pre}(heap, need, step, \result);
    ensures aligned: ON_STEP(\result);
    ensures allocated: allocated{Pre, Post}(heap, \result, need); */
static OWN_SECTION units carve_aligned(tagheap *restrict heap, units block, units need, units step)
{
    if (block >= end_of(heap))
        return stop(heap);
    units gap = gap_before(heap, block, step);
    //@ assert gap + need <= spare[block] && block + spare[block] <= heap->end;
    //@ assert owner[block + gap] == block;
    //@ assert found_aligned(heap, need, step, block + gap);
    return carve_after_gap(heap, block, gap, need) ? block + gap : 0;
}

/*@ requires valid_heap(heap);
    assigns HEAP_STATE;
    ensures valid: valid_heap(heap);
    ensures refused: !is_alignment(alignment) ==> \result == \null;
    ensures result: \result != \null ==>
      size != 0 && hands_out(heap, \result, size) && aligned_to(address(\result), alignment);
    ensures effect: \result != \null ==>
      allocated{Pre, Post}(heap, block_at(heap, \result), units_for(size));
    ensures choice: is_alignment(alignment) && usable(heap) && size != 0 ==>
      \let block = \result == \null ? 0 : block_at(heap, \result);
      (\result != \null ==> block != 0) && (alignment <= UNIT_BYTES
        ? found{Pre}(heap->policy, units_for(size), block)
        : found_aligned{Pre}(heap, units_for(size), alignment / UNIT_BYTES, block));
    ensures failure: \result == \null && usable(heap) ==> untouched{Pre, Post}(heap);
    ensures counted: usable(heap) && is_alignment(alignment) ==>
      records{Pre, Post}(heap, \result != \null ? 1 : 0, \result == \null && size != 0 ? 1 : 0);
    ensures uncounted: usable(heap) && !is_alignment(alignment) ==>
      records{Pre, Post}(heap, 0, 0); */
PUBLIC void *tagheap_aligned_alloc(tagheap *heap, size_t alignment, size_t size)
{
    if (!is_power_of_two(alignment))
        return NULL;
    //@ ghost small_powers(alignment);
    if (alignment <= UNIT_BYTES)
        return tagheap_alloc(heap, size);
    if (!is_running(heap) || size == 0)
        return NULL;
    //@ assert alignment == UNIT_BYTES * (alignment / UNIT_BYTES);
    units step = alignment / UNIT_BYTES;
    //@ ghost gaps_are_bounded(step);
    units found = could_hold(heap, size) ? aligned_fit(heap, units_needed(size), step) : 0;
    //@ assert aligned_choice(heap, units_for(size), step, found);
    units block = found != 0 ? carve_aligned(heap, found, units_needed(size), step) : 0;
    //@ assert block != 0 ==> aligned_to(address(heap->words) + UNIT_BYTES * block, alignment);
    return hand_over(heap, block, size, 1);
}

#endif
