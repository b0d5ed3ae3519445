/* tagheap_aligned_realloc. `step` is the alignment in units. */
#ifndef TAGHEAP_CALLS_ALIGNED_REALLOC_H
#define TAGHEAP_CALLS_ALIGNED_REALLOC_H

#include "aligned_alloc.h"
#include "realloc.h"

/*@ requires settled(heap) && IS_LIVE(block) && size == live[block] && 0 < found;
    requires MIN_UNITS <= need <= heap->end && 2 <= step <= SIZE_MAX / UNIT_BYTES;
    requires aligned_choice(heap, need, step, found);
    assigns BLOCKS;
    ensures settled: settled(heap);
    ensures choice: \result != 0 && found_aligned{Pre}(heap, need, step, \result);
    ensures resized: resized{Pre, Post}(heap, block, \result, need);
    ensures aligned: ON_STEP(\result); */
INLINE units move_aligned(tagheap *heap, units block, units size, units found, units need,
                          units step)
{
    units target = carve_aligned(heap, found, need, step);
    if (target == 0)
        return 0;
    //@ assert IS_LIVE(block) && IS_LIVE(target) && live[block] == size && target != block;
    target = move_to(heap, target, block, size);
    //@ assert payloads_kept{Pre, Here}(heap->words, block);
    //@ assert carried{Pre, Here}(heap->words, target, block, LESSER(size, live[target]));
    return target;
}

/*@ requires settled(heap) && followed_by(heap, block, size, after);
    requires MIN_UNITS <= need <= heap->end && 2 <= step <= SIZE_MAX / UNIT_BYTES;
    RESIZES(block, need);
    ensures choice: slid_aligned{Pre}(heap, block, need, step, \result);
    ensures aligned: \result != 0 ==> ON_STEP(\result); */
INLINE units slide_aligned(tagheap *heap, units block, units size, units after, units need,
                           units step)
{
    units before = free_before(heap, block);
    units gap = gap_before(heap, block - before, step);
    if (gap + need > before + size + after)
        return 0;
    return slide(heap, block, before, size, after, gap, need);
}

/*@ requires settled(heap) && followed_by(heap, block, size, after);
    requires MIN_UNITS <= need <= heap->end && 2 <= step <= SIZE_MAX / UNIT_BYTES;
    RESIZES(block, need);
    ensures choice: (\result != 0 && found_aligned{Pre}(heap, need, step, \result)) ||
      (found_aligned{Pre}(heap, need, step, 0) &&
        slid_aligned{Pre}(heap, block, need, step, \result));
    ensures aligned: \result != 0 ==> ON_STEP(\result); */
INLINE units relocate_aligned(tagheap *heap, units block, units size, units after, units need,
                              units step)
{
    units found = aligned_fit(heap, need, step);
    return found != 0 ? move_aligned(heap, block, size, found, need, step)
                      : slide_aligned(heap, block, size, after, need, step);
}

/*@ requires settled(heap) && IS_LIVE(block) && size == live[block];
    requires MIN_UNITS <= need <= heap->end && 2 <= step <= SIZE_MAX / UNIT_BYTES;
    RESIZES(block, need);
    ensures choice: placed_aligned{Pre}(heap, block, need, step, \result);
    ensures aligned: \result != 0 ==> ON_STEP(\result); */
INLINE units resize_aligned(tagheap *heap, units block, units size, units need, units step)
{
    //@ assert block + size <= heap->end;
    units after = free_after(heap, block + size);
    if (after > end_of(heap) - block - size)
        return stop(heap);
    if (gap_before(heap, block, step) == 0 && need <= size + after)
        return resize(heap, block, size, need);
    return relocate_aligned(heap, block, size, after, need, step);
}

/*@ requires intact(heap) && is_live(heap, ptr) && 2 <= step <= SIZE_MAX / UNIT_BYTES;
    assigns HEAP_STATE;
    ensures intact: intact(heap);
    ensures result: \result != \null ==>
      hands_out(heap, \result, size) && aligned_to(address(\result), UNIT_BYTES * step);
    ensures choice: placed_aligned{Pre}(heap, block_at(heap, ptr), units_for(GREATER(size, 1)),
      step,
                                        \result == \null ? 0 : block_at(heap, \result));
    ensures effect: \result != \null ==> resized{Pre, Post}(heap, block_at(heap, ptr),
      block_at(heap, \result), units_for(GREATER(size, 1)));
    ensures failure: \result == \null ==> untouched{Pre, Post}(heap);
    ensures counted: records{Pre, Post}(heap, 0, \result == \null ? 1 : 0); */
INLINE void *align_pointer(tagheap *heap, void *ptr, units step, size_t size)
{
    units block = block_of(heap, ptr);
    units old_size = size_of(heap, block);
    //@ ghost too_large_has_no_place(heap, block, step);
    units target = could_hold(heap, size) ? resize_aligned(heap, block, old_size,
                                                           units_needed(size != 0 ? size : 1), step)
                                          : 0;
    POISON(ptr, target != 0 ? USABLE_BYTES(old_size) : 0);
    return hand_over(heap, target, size, 0);
}

/*@ requires valid_heap(heap);
    assigns HEAP_STATE;
    ensures valid: valid_heap(heap);
    ensures refused: !is_alignment(alignment) || (ptr != \null && !\old(is_live(heap, ptr))) ==>
      \result == \null;
    ensures result: \result != \null ==>
      hands_out(heap, \result, size) && aligned_to(address(\result), alignment);
    ensures choice: is_alignment(alignment) && \old(is_live(heap, ptr)) ==>
      \let from = block_at(heap, ptr); \let need = units_for(GREATER(size, 1));
      \let to = \result == \null ? 0 : block_at(heap, \result);
      alignment <= UNIT_BYTES ? placed{Pre}(heap->policy, from, need, to)
                              : placed_aligned{Pre}(heap, from, need, alignment / UNIT_BYTES, to);
    ensures effect: \old(is_live(heap, ptr)) && \result != \null ==>
      resized{Pre, Post}(heap, block_at(heap, ptr), block_at(heap, \result),
                         units_for(GREATER(size, 1)));
    ensures as_alloc: ptr == \null && \result != \null ==>
      allocated{Pre, Post}(heap, block_at(heap, \result), units_for(size));
    ensures alloc_choice: ptr == \null && is_alignment(alignment) && usable(heap) && size != 0 ==>
      \let block = \result == \null ? 0 : block_at(heap, \result);
      alignment <= UNIT_BYTES ? found{Pre}(heap->policy, units_for(size), block)
        : found_aligned{Pre}(heap, units_for(size), alignment / UNIT_BYTES, block);
    ensures failure: \result == \null && usable(heap) ==> untouched{Pre, Post}(heap);
    ensures counted: usable(heap) ==> (is_alignment(alignment) && ptr == \null
      ? records{Pre, Post}(heap, \result != \null ? 1 : 0, \result == \null && size != 0 ? 1 : 0)
      : is_alignment(alignment) && \old(is_live(heap, ptr))
      ? records{Pre, Post}(heap, 0, \result == \null ? 1 : 0)
      : records{Pre, Post}(heap, 0, 0)); */
PUBLIC void *tagheap_aligned_realloc(tagheap *heap, void *ptr, size_t alignment, size_t size)
{
    if (ptr == NULL)
        return tagheap_aligned_alloc(heap, alignment, size);
    if (!is_power_of_two(alignment))
        return NULL;
    //@ ghost small_powers(alignment);
    if (alignment <= UNIT_BYTES)
        return tagheap_realloc(heap, ptr, size);
    if (!is_running(heap) || tagheap_check_pointer(heap, ptr) != TAGHEAP_OK)
        return NULL;
    //@ assert alignment == UNIT_BYTES * (alignment / UNIT_BYTES);
    return align_pointer(heap, ptr, alignment / UNIT_BYTES, size);
}

#endif
