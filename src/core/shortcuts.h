/* Quicker ways for first fit and segregated fit to allocate. Each meets the same contract as
 * find_fit; that they also break ties alike is tested. -Os leaves them all out. */
#ifndef TAGHEAP_SHORTCUTS_H
#define TAGHEAP_SHORTCUTS_H

#include "blocks.h"
#include "fit.h"

/* The lowest of `lowest` and the heads of the classes from `from` to the end of that map word. */
/*@ requires consistent(heap) && ORDERED(heap) != 0 && from < MAX_CLASSES;
    assigns \nothing;
    ensures \result == lowest || (\result < lowest && IS_FREE(\result) && from <= bin[\result]);
    ensures \forall integer c; IS_FREE(c) && from <= bin[c] < 32 * (from / 32) + 32 ==>
      \result <= c; */
INLINE units lowest_head(const tagheap *heap, size_t from, units lowest)
{
    word left = classes_from(heap, from);
    //@ ghost size_t done = 0;
    /*@ loop invariant lowest == \at(lowest, Pre) ||
          (lowest < \at(lowest, Pre) && IS_FREE(lowest) && from <= bin[lowest]);
        loop invariant \forall integer i; 0 <= i < 32 && bit(left, i) ==>
          done <= i && from + i < heap->classes && head[from + i] != 0;
        loop invariant \forall integer c; IS_FREE(c) && from <= bin[c] < 32 * (from / 32) + 32 ==>
          lowest <= c || bit(left, bin[c] - from);
        loop assigns left, lowest, done;
        loop variant 32 - done; */
    while (left != 0) {
        size_t index = lowest_bit(left);
        units block = first_on_list(heap, from + index);
        //@ assert \forall integer c; IS_FREE(c) && bin[c] == from + index ==> block <= c;
        lowest = block < lowest ? block : lowest;
        left = without_bit(left, index, true);
        //@ ghost done = index + 1;
    }
    return lowest;
}

/* Above the request's class, only the heads matter. */
/*@ requires consistent(heap) && has_class(heap, need) && heap->policy == TAGHEAP_FIRST_FIT;
    assigns \nothing;
    ensures found(TAGHEAP_FIRST_FIT, need, \result); */
INLINE units first_fit(const tagheap *heap, units need)
{
    //@ ghost classes_ascend(need);
    units lowest = MAX_UNITS;
    size_t from = class_of(need);
    if (from < EXACT_CLASSES) {
        lowest = lowest_head(heap, from, lowest);
        from = EXACT_CLASSES;
    } else {
        units block = best_in_class(heap, TAGHEAP_FIRST_FIT, from++, need, 0);
        lowest = block != 0 ? block : lowest;
    }
    if (from < MAX_CLASSES)
        lowest = lowest_head(heap, from, lowest);
    return lowest != MAX_UNITS ? lowest : 0;
}

/* As carve, for the first block of a list. */
/*@ requires intact(heap) && FITS(block) && MIN_UNITS <= need && ordered == ORDERED(heap);
    requires prev[block] == 0 && size_class == bin[block];
    assigns HEAP_STATE;
    ensures intact: intact(heap);
    ensures allocated: allocated{Pre, Post}(heap, block, need); */
INLINE void carve_head(tagheap *heap, units block, size_t size_class, units need, bool ordered)
{
    //@ ghost classes_ascend(0);
    //@ assert !IS_FREE(block + spare[block]);
    if (size_class < EXACT_CLASSES) {
        detach(heap, block, 0, size_class);
        settle(heap, block, size_class, need, ordered, 0);
    } else {
        units size = size_of(heap, block);
        detach(heap, block, 0, size_class);
        settle(heap, block, size, need, ordered, 0);
    }
}

/*@ requires intact(heap) && has_class(heap, need) && heap->policy == TAGHEAP_FIRST_FIT;
    ALLOCATES; */
OUT_OF_LINE units allocate_ordered(tagheap *restrict heap, units need)
{
    units block = first_fit(heap, need);
    if (block != 0)
        carve(heap, block, need, true);
    return block;
}

/*@ requires intact(heap) && MIN_UNITS <= need < EXACT_CLASSES;
    requires heap->policy == TAGHEAP_FIRST_FIT;
    ALLOCATES; */
INLINE units allocate_lowest_head(tagheap *heap, units need)
{
    units block = first_fit(heap, need);
    if (block == 0)
        return 0;
    //@ ghost classes_ascend(need);
    //@ assert same(prev[block], prev[block]);
    //@ assert prev[block] == 0;
    carve_head(heap, block, class_of(size_of(heap, block)), need, true);
    return block;
}

/* For a small request, the head of any class from its own up fits. */
/*@ requires intact(heap) && MIN_UNITS <= need < EXACT_CLASSES;
    requires heap->policy == TAGHEAP_SEGREGATED_FIT;
    ALLOCATES; */
INLINE units allocate_next_head(tagheap *heap, units need)
{
    //@ ghost classes_ascend(need);
    size_t size_class = next_class(heap, need);
    if (size_class == 0)
        return 0;
    units block = first_on_list(heap, size_class);
    //@ assert chosen(TAGHEAP_SEGREGATED_FIT, need, block);
    carve_head(heap, block, size_class, need, false);
    return block;
}

/*@ requires intact(heap) && has_class(heap, need) && heap->policy == TAGHEAP_SEGREGATED_FIT;
    ALLOCATES; */
OUT_OF_LINE units allocate_segregated(tagheap *restrict heap, units need)
{
    //@ ghost classes_ascend(need);
    size_t size_class = class_of(need);
    if (!head_fits(heap, size_class, need))
        size_class = next_class(heap, size_class + 1);
    if (size_class == 0)
        return allocate_by_policy(heap, need);
    units block = first_on_list(heap, size_class);
    //@ assert chosen(TAGHEAP_SEGREGATED_FIT, need, block);
    carve_head(heap, block, size_class, need, false);
    return block;
}

#endif
