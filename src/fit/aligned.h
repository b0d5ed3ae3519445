/* Which free block an aligned request gets. `step` is the alignment in units. */
#ifndef TAGHEAP_FIT_ALIGNED_H
#define TAGHEAP_FIT_ALIGNED_H

#include "../region/alignment.h"
#include "bounded.h"
#include "first.h"

/* Whether the policy would rather cut from `block` than from `other`. */
/*@ requires consistent(heap) && IS_FREE(block) && IS_FREE(other);
    assigns \nothing;
    ensures \result != 0 ? RATHER(block, other) : RATHER(other, block); */
INLINE bool is_better(const tagheap *heap, units block, units other)
{
    units size = size_of(heap, block);
    units other_size = size_of(heap, other);
    if (follows_policy(heap, TAGHEAP_BEST_FIT))
        return size < other_size;
    return follows_policy(heap, TAGHEAP_WORST_FIT) ? size > other_size : block < other;
}

/* The best of `best` and the blocks on one list that have room. Bounded fit tries only the
 * first. */
/*@ requires consistent(heap) && size_class < heap->classes;
    requires need <= MAX_UNITS && 2 <= step <= SIZE_MAX / UNIT_BYTES;
    requires best_aligned_below(heap, need, step, size_class, best);
    assigns \nothing;
    ensures best_aligned_below(heap, need, step, size_class + 1, \result); */
INLINE units aligned_in_class(const tagheap *heap, size_t size_class, units need, units step,
                              units best)
{
    units block = first_on_list(heap, size_class);
    /*@ loop invariant walking(heap, size_class, block, steps);
        loop invariant heap->policy == TAGHEAP_BOUNDED_FIT ==> block == head[size_class];
        loop invariant best_aligned_below(heap, need, step, size_class, best);
        loop invariant \forall integer c; FITS_ALIGNED(c) && bin[c] == size_class ==>
          AHEAD(c) || (best != 0 && RATHER(best, c));
        loop assigns block, best, steps;
        loop variant steps; */
    /*% loop invariant steps <= heap->end && (best == \at(best, Pre) || tags_agree(heap, best, 1));
        loop assigns block, best, steps;
        loop variant steps; */
    for (size_t steps = end_of(heap); block != 0; steps--) {
        //@ ghost passes_guards(heap, block);
        units size = visit(heap, block, steps);
        if (size == 0)
            return BROKEN;
        if (gap_before(heap, block, step) + need <= size &&
            (best == 0 || is_better(heap, block, best)))
            best = block;
        if (follows_policy(heap, TAGHEAP_BOUNDED_FIT))
            break;
        block = next_on_list(heap, block);
    }
    return best;
}

/* The block that the policy likes best of all that have room. */
/*@ requires consistent(heap) && has_class(heap, need) && 2 <= step <= SIZE_MAX / UNIT_BYTES;
    assigns \nothing;
    ensures best_aligned_below(heap, need, step, MAX_CLASSES, \result); */
INLINE units best_aligned(const tagheap *heap, units need, units step)
{
    //@ ghost gaps_are_bounded(step);
    units best = 0;
    //@ ghost classes_ascend(need);
    /*@ loop invariant size_class <= heap->classes;
        loop invariant best_aligned_below(heap, need, step, size_class, best);
        loop assigns size_class, best;
        loop variant heap->classes - size_class; */
    /*% loop invariant best < heap->end;
        loop assigns size_class, best;
        loop variant heap->classes - size_class; */
    for (size_t size_class = class_of(need); size_class < (size_t)heap->classes; size_class++) {
        best = aligned_in_class(heap, size_class, need, step, best);
        if (best == BROKEN)
            break;
    }
    return best;
}

/* Segregated and bounded fit look first for a block that has room at any address. */
/*@ requires consistent(heap) && MIN_UNITS <= need <= heap->end;
    requires 2 <= step <= SIZE_MAX / UNIT_BYTES;
    assigns \nothing;
    ensures aligned_choice(heap, need, step, \result); */
static OWN_SECTION units aligned_fit(const tagheap *heap, units need, units step)
{
    //@ ghost gaps_are_bounded(step);
    units padded = need + step + MIN_UNITS - 1;
    if (takes_newest(heap) && padded <= end_of(heap)) {
        //@ ghost fits_a_class(heap, padded);
        size_t size_class = bounded_fit(heap, padded);
        //@ assert same(head[size_class], head[size_class]);
        if (size_class != 0)
            return promised_head(heap, size_class);
        units block = follows_policy(heap, TAGHEAP_SEGREGATED_FIT)
                          ? first_in_class(heap, class_of(padded), padded)
                          : 0;
        if (block != 0)
            return block;
    }
    //@ ghost fits_a_class(heap, need);
    return best_aligned(heap, need, step);
}

#endif
