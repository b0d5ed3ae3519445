/* tagheap_aligned_alloc. */
#ifndef TAGHEAP_CALLS_ALIGNED_ALLOC_H
#define TAGHEAP_CALLS_ALIGNED_ALLOC_H

#include "../fit/aligned.h"
#include "alloc.h"

/* Cuts a live block at the first aligned place in a free one; 0 on damage, which stops the heap. */
/*@ requires settled(heap) && MIN_UNITS <= need && 2 <= step <= SIZE_MAX / UNIT_BYTES;
    requires 0 < block && best_aligned_below(heap, need, step, MAX_CLASSES, block);
    assigns BLOCKS;
    ensures settled: settled(heap);
    ensures choice: \result != 0 && found_aligned{Pre}(heap, need, step, \result);
    ensures aligned: ON_STEP(\result);
    ensures allocated: allocated{Pre, Post}(heap, \result, need); */
static units carve_aligned(tagheap *restrict heap, units block, units need, units step)
{
    if (block >= end_of(heap))
        return stop(heap);
    units gap = gap_before(heap, block, step);
    //@ assert gap + need <= spare[block] && block + spare[block] <= heap->end;
    //@ assert owner[block + gap] == block;
    //@ assert found_aligned(heap, need, step, block + gap);
    return carve_after_gap(heap, block, gap, need) ? block + gap : stop(heap);
}

/* As `allocate`, at a multiple of `step` units. */
/*@ requires settled(heap) && MIN_UNITS <= need <= heap->end && 2 <= step <= SIZE_MAX / UNIT_BYTES;
    assigns BLOCKS;
    ensures settled: settled(heap);
    ensures choice: found_aligned{Pre}(heap, need, step, \result);
    ensures aligned: \result != 0 ==> ON_STEP(\result);
    ensures success: \result != 0 ==> allocated{Pre, Post}(heap, \result, need);
    ensures failure: \result == 0 ==> untouched{Pre, Post}(heap); */
INLINE units allocate_aligned(tagheap *heap, units need, units step)
{
    //@ ghost fits_a_class(heap, need);
    units block = aligned_fit(heap, need, step);
    return block != 0 ? carve_aligned(heap, block, need, step) : 0;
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
void *tagheap_aligned_alloc(tagheap *heap, size_t alignment, size_t size)
{
    if (!is_power_of_two(alignment))
        return NULL;
    //@ ghost small_powers(alignment);
    if (alignment <= UNIT_BYTES)
        return tagheap_alloc(heap, size);
    if (!is_running(heap) || size == 0)
        return NULL;
    //@ assert alignment == UNIT_BYTES * (alignment / UNIT_BYTES);
    units block = could_hold(heap, size)
                      ? allocate_aligned(heap, units_needed(size), alignment / UNIT_BYTES)
                      : 0;
    //@ assert block != 0 ==> aligned_to(address(heap->words) + UNIT_BYTES * block, alignment);
    return hand_over(heap, block, size, 1);
}

#endif
