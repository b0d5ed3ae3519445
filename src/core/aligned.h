/* tagheap_aligned_alloc. `step` is the alignment in units. */
#ifndef TAGHEAP_ALIGNED_H
#define TAGHEAP_ALIGNED_H

#include "allocate.h"

/*@ assigns \nothing;
    ensures \result != 0 <==> is_alignment(value); */
INLINE bool is_power_of_two(size_t value)
{
    if (value == 0 || value > SIZE_MAX / 2 + 1)
        return false;
    /*@ loop invariant value > 0 && (power_of_two(value) <==> power_of_two(\at(value, Pre)));
        loop assigns value;
        loop variant value; */
    while (value % 2 == 0)
        value /= 2;
    return value == 1;
}

/* The units to skip from `unit` to a multiple of `step`: none, or enough for a free block. */
/*@ requires 2 <= step <= SIZE_MAX / UNIT_BYTES;
    assigns \nothing;
    ensures \result == gap_for(unit, step) && \result < step + MIN_UNITS;
    ensures \result == 0 || MIN_UNITS <= \result;
    ensures aligned_to(UNIT_BYTES * (unit + \result), UNIT_BYTES * step); */
INLINE units gap_to_multiple(size_t unit, units step)
{
    units past = unit % step;
    size_t steps = (size_t)(past != 0) + (size_t)(step - past < MIN_UNITS);
    //@ assert steps * step == (past == 0 ? 0 : step - past < MIN_UNITS ? 2 * step : step);
    units gap = steps * step - past;
    //@ ghost size_t whole = unit / step;
    //@ assert unit == whole * step + past;
    //@ assert unit + gap == (whole + steps) * step;
    //@ assert divides(UNIT_BYTES * step, UNIT_BYTES * (unit + gap), whole + steps);
    return gap;
}

/*@ requires described(heap) && block < heap->end && 2 <= step <= SIZE_MAX / UNIT_BYTES;
    assigns \nothing;
    ensures \result == gap_at(heap->words, block, step) && \result < step + MIN_UNITS;
    ensures \result == 0 || MIN_UNITS <= \result;
    ensures aligned_to(address(heap->words) + UNIT_BYTES * (block + \result), UNIT_BYTES * step); */
INLINE units gap_before(const tagheap *heap, units block, units step)
{
    return gap_to_multiple(address_of(heap->words) / UNIT_BYTES + block, step);
}

/* The best of `best` and the blocks on one list that have room. */
/*@ requires consistent(heap) && size_class < heap->classes;
    requires need <= MAX_UNITS && 2 <= step <= SIZE_MAX / UNIT_BYTES;
    requires best_aligned_below(heap, need, step, size_class, best);
    assigns \nothing;
    ensures best_aligned_below(heap, need, step, size_class + 1, \result); */
INLINE units aligned_in_class(const tagheap *heap, size_t size_class, units need, units step,
                              units best)
{
    units block = first_on_list(heap, size_class);
    /*@ loop invariant block != 0 ==> IS_FREE(block) && bin[block] == size_class;
        loop invariant best_aligned_below(heap, need, step, size_class, best);
        loop invariant \forall integer c; FITS_ALIGNED(c) && bin[c] == size_class ==>
          (block != 0 && rank[block] <= rank[c]) || (best != 0 && preferred(heap->policy, best, c));
        loop assigns block, best;
        loop variant block == 0 ? 0 : listed - rank[block]; */
    for (; block != 0; block = next_on_list(heap, block)) {
        units size = size_of(heap, block);
        if (gap_before(heap, block, step) + need <= size &&
            (best == 0 || is_better(heap, heap->policy, block, best)))
            best = block;
    }
    return best;
}

/*@ requires consistent(heap) && has_class(heap, need) && 2 <= step <= SIZE_MAX / UNIT_BYTES;
    assigns \nothing;
    ensures best_aligned_below(heap, need, step, MAX_CLASSES, \result); */
INLINE units aligned_fit(const tagheap *heap, units need, units step)
{
    //@ ghost gaps_are_bounded(step);
    units best = 0;
    units padded = need + step + MIN_UNITS - 1;
    if (heap->policy == TAGHEAP_SEGREGATED_FIT && padded <= end_of(heap)) {
        //@ ghost classes_ascend(padded);
        best = find_fit(heap, TAGHEAP_SEGREGATED_FIT, padded);
        if (best != 0)
            return best;
    }
    //@ ghost classes_ascend(need);
    /*@ loop invariant size_class <= heap->classes;
        loop invariant best_aligned_below(heap, need, step, size_class, best);
        loop assigns size_class, best;
        loop variant heap->classes - size_class; */
    for (size_t size_class = class_of(need); size_class < (size_t)heap->classes; size_class++)
        best = aligned_in_class(heap, size_class, need, step, best);
    return best;
}

/* Splits a free block in two, and leaves the second part as the hole. */
/*@ requires intact(heap) && IS_FREE(block) && size == spare[block] && gap < size;
    requires gap == 0 || MIN_UNITS <= gap;
    assigns REGION, heap->blocks, span[..], spare[..], owner[..], hole_start, hole_end,
      TOTALS(spare), LIST_MODEL;
    ensures consistent: consistent(heap);
    ensures hole: HOLE_IS(block + gap, size - gap) && !IS_FREE(block + size);
    ensures payloads: payloads_kept{Pre, Post}(heap->words, 0); */
INLINE void skip_gap(tagheap *heap, units block, units size, units gap)
{
    //@ assert no_free_ends_at(block) && !IS_FREE(block + size);
    //@ assert gap != 0 ==> !IS_FREE(block + gap);
    units hint = unlist(heap, block, size);
    if (gap != 0)
        enlist(heap, block, gap, is_ordered(heap), hint);
}

/*@ requires intact(heap) && MIN_UNITS <= need <= MAX_UNITS && 2 <= step <= SIZE_MAX / UNIT_BYTES;
    assigns HEAP_STATE;
    ensures intact: intact(heap);
    ensures choice: found_aligned{Pre}(heap, need, step, \result);
    ensures aligned: \result != 0 ==>
      aligned_to(address(heap->words) + UNIT_BYTES * \result, UNIT_BYTES * step);
    ensures success: \result != 0 ==> allocated{Pre, Post}(heap, \result, need);
    ensures failure: \result == 0 ==> untouched{Pre, Post}(heap); */
INLINE units allocate_aligned(tagheap *heap, units need, units step)
{
    //@ ghost classes_ascend(need);
    units block = need <= end_of(heap) ? aligned_fit(heap, need, step) : 0;
    if (block == 0)
        return 0;
    units size = size_of(heap, block);
    units gap = gap_before(heap, block, step);
    //@ assert size == spare[block] && gap + need <= size;
    //@ assert owner[block + gap] == block;
    //@ assert found_aligned(heap, need, step, block + gap);
    skip_gap(heap, block, size, gap);
    settle(heap, block + gap, size - gap, need, is_ordered(heap), 0);
    return block + gap;
}

/*@ MAY_ALLOCATE;
    ensures refused: !is_alignment(alignment) ==> \result == \null;
    ensures aligned: \result != \null ==> aligned_to(address(\result), alignment);
    ACTS_AS_ALLOC(is_alignment(alignment) && alignment <= UNIT_BYTES, size);
    ensures result: \result != \null ==> size != 0 && hands_out(heap, \result, size);
    ensures effect: \result != \null ==>
      allocated{Pre, Post}(heap, block_at(heap, \result), units_for(size));
    ensures choice: is_alignment(alignment) && alignment > UNIT_BYTES && usable(heap) && size != 0
      ==> found_aligned{Pre}(heap, units_for(size), alignment / UNIT_BYTES,
                             \result == \null ? 0 : block_at(heap, \result)); */
void *tagheap_aligned_alloc(tagheap *heap, size_t alignment, size_t size)
{
    if (!is_power_of_two(alignment))
        return NULL;
    //@ ghost small_powers(alignment);
    if (alignment <= UNIT_BYTES)
        return tagheap_alloc(heap, size);
    if (!is_usable(heap) || size == 0)
        return NULL;
    units block = size <= TAGHEAP_MAX_REGION
                      ? allocate_aligned(heap, units_needed(size), alignment / UNIT_BYTES)
                      : 0;
    return block != 0 ? HAND_OVER(heap, block, size) : refuse(heap);
}

#endif
