/* The four placement policies. Each returns the free block to cut from, or 0, and changes nothing. */
#ifndef TAGHEAP_FIT_H
#define TAGHEAP_FIT_H

#include "read.h"
#include "sizes.h"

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

/* The first block on one list that fits, or 0. */
/*@ requires consistent(heap) && size_class < heap->classes;
    assigns \nothing;
    ensures \result != 0 ==>
      IS_FREE(\result) && bin[\result] == size_class && spare[\result] >= need;
    ensures \forall integer c; IS_FREE(c) && bin[c] == size_class && spare[c] >= need ==>
      \result != 0 && rank[\result] <= rank[c]; */
INLINE units first_in_class(const tagheap *heap, size_t size_class, units need)
{
    units block = first_on_list(heap, size_class);
    /*@ loop invariant block != 0 ==> IS_FREE(block) && bin[block] == size_class;
        loop invariant \forall integer c; IS_FREE(c) && bin[c] == size_class && spare[c] >= need ==>
          block != 0 && rank[block] <= rank[c];
        loop assigns block;
        loop variant block == 0 ? 0 : listed - rank[block]; */
    while (block != 0 && size_of(heap, block) < need)
        block = next_on_list(heap, block);
    return block;
}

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
        left = without_bit(left, index);
        //@ ghost done = index + 1;
    }
    return lowest;
}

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
        units block = first_in_class(heap, from++, need);
        lowest = block != 0 ? block : lowest;
    }
    if (from < MAX_CLASSES)
        lowest = lowest_head(heap, from, lowest);
    return lowest != MAX_UNITS ? lowest : 0;
}

/* The smallest block on one list that fits, or else the largest; or 0. */
/*@ requires consistent(heap) && size_class < heap->classes;
    assigns \nothing;
    ensures \result != 0 ==>
      IS_FREE(\result) && bin[\result] == size_class && spare[\result] >= need;
    ensures \forall integer c; IS_FREE(c) && bin[c] == size_class && spare[c] >= need ==>
      \result != 0 && (smallest ? spare[\result] <= spare[c] : spare[\result] >= spare[c]); */
INLINE units extreme_in_class(const tagheap *heap, size_t size_class, units need, bool smallest)
{
    units best = 0;
    units best_size = 0;
    units block = first_on_list(heap, size_class);
    /*@ loop invariant block != 0 ==> IS_FREE(block) && bin[block] == size_class;
        loop invariant best != 0 ==>
          IS_FREE(best) && bin[best] == size_class && best_size == spare[best] >= need;
        loop invariant \forall integer c; IS_FREE(c) && bin[c] == size_class && spare[c] >= need ==>
          (block != 0 && rank[block] <= rank[c]) ||
          (best != 0 && (smallest ? best_size <= spare[c] : best_size >= spare[c]));
        loop assigns block, best, best_size;
        loop variant block == 0 ? 0 : listed - rank[block]; */
    for (; block != 0; block = next_on_list(heap, block)) {
        units size = size_of(heap, block);
        if (size >= need && (best == 0 || (smallest ? size < best_size : size > best_size))) {
            best = block;
            best_size = size;
        }
        if (size_class < EXACT_CLASSES || (smallest && size == need))
            break;
    }
    return best;
}

/*@ requires consistent(heap) && has_class(heap, need);
    assigns \nothing;
    ensures found(TAGHEAP_BEST_FIT, need, \result); */
INLINE units best_fit(const tagheap *heap, units need)
{
    //@ ghost classes_ascend(need);
    size_t size_class = class_of(need);
    units block = extreme_in_class(heap, size_class, need, true);
    if (block != 0)
        return block;
    size_class = next_class(heap, size_class + 1);
    //@ assert same(head[size_class], head[size_class]);
    block = size_class != 0 ? extreme_in_class(heap, size_class, need, true) : 0;
    //@ ghost classes_ascend(spare[block]);
    return block;
}

/*@ requires consistent(heap);
    assigns \nothing;
    ensures found(TAGHEAP_WORST_FIT, need, \result); */
INLINE units worst_fit(const tagheap *heap, units need)
{
    size_t top = (size_t)heap->classes - 1;
    /*@ loop invariant top < heap->classes && \forall integer c; IS_FREE(c) ==> bin[c] <= top;
        loop assigns top;
        loop variant top; */
    while (first_on_list(heap, top) == 0 && top > 0)
        top--;
    //@ ghost classes_ascend(need);
    //@ ghost classes_ascend(spare[head[top]]);
    units block = extreme_in_class(heap, top, need, false);
    //@ ghost classes_ascend(spare[block]);
    return block;
}

/*@ requires consistent(heap) && has_class(heap, need);
    assigns \nothing;
    ensures found(TAGHEAP_SEGREGATED_FIT, need, \result); */
INLINE units segregated_fit(const tagheap *heap, units need)
{
    //@ ghost classes_ascend(need);
    size_t size_class = class_of(need);
    units block = first_on_list(heap, size_class);
    if (block != 0 && size_of(heap, block) >= need)
        return block;
    size_t above = next_class(heap, size_class + 1);
    return above != 0 ? first_on_list(heap, above) : first_in_class(heap, size_class, need);
}

#endif
