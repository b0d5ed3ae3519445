/* The four placement policies: which free block to cut from. */
#ifndef TAGHEAP_FIT_H
#define TAGHEAP_FIT_H

#include "blocks.h"

/* The lowest class from `from` up that has a block, or 0. */
/*@ requires consistent(heap) && from <= MAX_CLASSES;
    assigns \nothing;
    ensures \result != 0 ==> from <= \result < heap->classes && head[\result] != 0;
    ensures \forall integer c; IS_FREE(c) && from <= bin[c] ==> 0 < \result <= bin[c]; */
INLINE size_t next_class(const tagheap *heap, size_t from)
{
    //@ assert same(head[0], head[0]);
    //@ assert head[0] == 0;
    if (from < 32) {
        word small = classes_from(heap, from);
        if (small != 0)
            return from + lowest_bit(small);
        from = 32;
    }
    word large = from < MAX_CLASSES ? classes_from(heap, from) : 0;
    return large != 0 ? from + lowest_bit(large) : 0;
}

/* Whether the policy would rather cut from `block` than from `other`. */
/*@ requires consistent(heap) && IS_FREE(block) && IS_FREE(other);
    assigns \nothing;
    ensures \result != 0 ? preferred(policy, block, other) : preferred(policy, other, block); */
INLINE bool is_better(const tagheap *heap, unsigned policy, units block, units other)
{
    units size = size_of(heap, block);
    units other_size = size_of(heap, other);
    return policy == TAGHEAP_BEST_FIT    ? size < other_size
           : policy == TAGHEAP_WORST_FIT ? size > other_size
                                         : block < other;
}

/* The best of `best` and the blocks on one list that fit; 0 if there is none. */
/*@ requires consistent(heap) && size_class < heap->classes && can_search(heap, policy);
    requires best == 0 || FITS(best);
    assigns \nothing;
    ensures \result == best || (FITS(\result) && bin[\result] == size_class);
    ensures best != 0 ==> \result != 0 && preferred(policy, \result, best);
    ensures \forall integer c; FITS(c) && bin[c] == size_class ==>
      \result != 0 && preferred(policy, \result, c); */
INLINE units best_in_class(const tagheap *heap, unsigned policy, size_t size_class, units need,
                           units best)
{
    bool by_size = policy == TAGHEAP_BEST_FIT || policy == TAGHEAP_WORST_FIT;
    units block = first_on_list(heap, size_class);
    /*@ loop invariant block != 0 ==> IS_FREE(block) && bin[block] == size_class;
        loop invariant best == \at(best, Pre) || (FITS(best) && bin[best] == size_class);
        loop invariant \at(best, Pre) != 0 ==> best != 0 && preferred(policy, best, \at(best, Pre));
        loop invariant \forall integer c; FITS(c) && bin[c] == size_class ==>
          (block != 0 && rank[block] <= rank[c]) || (best != 0 && preferred(policy, best, c));
        loop assigns block, best;
        loop variant block == 0 ? 0 : listed - rank[block]; */
    for (; block != 0; block = next_on_list(heap, block)) {
        units size = size_of(heap, block);
        if (size < need)
            continue;
        if (best == 0 || is_better(heap, policy, block, best))
            best = block;
        if (!by_size || size_class < EXACT_CLASSES || (policy == TAGHEAP_BEST_FIT && size == need))
            break;
    }
    return best;
}

/*@ requires consistent(heap) && size_class < heap->classes;
    assigns \nothing;
    ensures \result != 0 <==> head[size_class] != 0 && spare[head[size_class]] >= need;
    ensures same(head[size_class], head[size_class]); */
INLINE bool head_fits(const tagheap *heap, size_t size_class, units need)
{
    units block = first_on_list(heap, size_class);
    return block != 0 && size_of(heap, block) >= need;
}

/* Goes up through the classes in use, from the request's own. First fit looks in each; best fit
 * stops at the first with a fit; worst fit looks only in the last; segregated fit stops at the
 * first whose head fits, and looks further into a list only if there is no class above it. */
/*@ requires consistent(heap) && has_class(heap, need) && can_search(heap, policy);
    assigns \nothing;
    ensures found(policy, need, \result); */
INLINE units find_fit(const tagheap *heap, unsigned policy, units need)
{
    //@ ghost classes_ascend(need);
    units best = 0;
    size_t size_class = class_of(need);
    /*@ loop invariant class_for(need) <= size_class < heap->classes;
        loop invariant size_class == class_for(need) || head[size_class] != 0;
        loop invariant best != 0 ==> FITS(best) && policy == TAGHEAP_FIRST_FIT;
        loop invariant \forall integer c; FITS(c) && bin[c] < size_class ==>
          policy == TAGHEAP_WORST_FIT || (best != 0 && best <= c) ||
          (policy == TAGHEAP_SEGREGATED_FIT && bin[c] == class_for(need) >= EXACT_CLASSES);
        loop assigns best, size_class;
        loop variant MAX_CLASSES - size_class; */
    for (;;) {
        //@ assert same(head[size_class], head[size_class]);
        size_t above = next_class(heap, size_class + 1);
        if (above == 0 || policy <= TAGHEAP_BEST_FIT ||
            (policy == TAGHEAP_SEGREGATED_FIT && head_fits(heap, size_class, need)))
            best = best_in_class(heap, policy, size_class, need, best);
        //@ ghost classes_ascend(spare[best]);
        if (above == 0 || (best != 0 && policy != TAGHEAP_FIRST_FIT))
            return best;
        size_class = above;
    }
}

/* Allocation itself. shortcuts.h has quicker ways to the same result. */
/*@ requires intact(heap) && has_class(heap, need);
    ALLOCATES; */
OUT_OF_LINE units allocate_by_policy(tagheap *restrict heap, units need)
{
    units block = find_fit(heap, heap->policy, need);
    if (block != 0)
        carve(heap, block, need, is_ordered(heap));
    return block;
}

#endif
