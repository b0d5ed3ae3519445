/* First fit: the lowest block that fits. Its lists are in address order. */
#ifndef TAGHEAP_FIT_FIRST_H
#define TAGHEAP_FIT_FIRST_H

#include "../blocks/lists.h"

/* The first block on a list that fits; 0 if there is none. */
/*@ requires consistent(heap) && size_class < heap->classes;
    assigns \nothing;
    ensures \result != 0 ==> FITS(\result) && bin[\result] == size_class;
    ensures \forall integer c; FITS(c) && bin[c] == size_class ==>
      \result != 0 && rank[\result] <= rank[c]; */
SHARED units first_in_class(const tagheap *heap, size_t size_class, units need)
{
    units block = first_on_list(heap, size_class);
    /*@ loop invariant walking(heap, size_class, block, steps);
        loop invariant \forall integer c; FITS(c) && bin[c] == size_class ==> AHEAD(c);
        loop assigns block, steps;
        loop variant steps; */
    /*% loop invariant steps <= heap->end;
        loop assigns block, steps;
        loop variant steps; */
    for (size_t steps = end_of(heap); block != 0; steps--) {
        //@ ghost passes_guards(heap, block);
        units size = visit(heap, block, steps);
        if (size == 0)
            return BROKEN;
        if (size >= need)
            break;
        block = next_on_list(heap, block);
    }
    return block;
}

/* The lowest of `lowest` and the heads of the classes from `from` to the end of that map word. */
/*@ requires consistent(heap) && ORDERED(heap) != 0 && from < MAX_CLASSES;
    assigns \nothing;
    ensures \result == lowest || (IS_FREE(\result) && from <= bin[\result]);
    ensures \result <= lowest;
    ensures \forall integer c; IS_FREE(c) && from <= bin[c] < 32 * (from / 32) + 32 ==>
      \result <= c; */
INLINE units lowest_head(const tagheap *heap, size_t from, units lowest)
{
    word left = classes_from(heap, from);
    if (left == 0)
        return lowest;
    const word *heads = heap->words + HEADS + from;
    //@ ghost size_t done = 0;
    //% ghost size_t done = 0;
    /*@ loop invariant left != 0;
        loop invariant lowest == \at(lowest, Pre) || (IS_FREE(lowest) && from <= bin[lowest]);
        loop invariant lowest <= \at(lowest, Pre);
        loop invariant \forall integer i; 0 <= i < 32 && bit(left, i) ==>
          done <= i && from + i < heap->classes && head[from + i] != 0;
        loop invariant \forall integer c; IS_FREE(c) && from <= bin[c] < 32 * (from / 32) + 32 ==>
          lowest <= c || bit(left, bin[c] - from);
        loop assigns left, lowest, done;
        loop variant 32 - done; */
    /*% loop invariant left != 0 && \forall integer i; 0 <= i < 32 && bit(left, i) ==>
          done <= i < 32 - from % 32;
        loop assigns left, lowest, done;
        loop variant 32 - done; */
    do {
        size_t index = lowest_bit(left);
        units block = load(heads + index);
        //@ assert same(head[from + index], block);
        //@ assert \forall integer c; IS_FREE(c) && bin[c] == from + index ==> block <= c;
        lowest = block < lowest ? block : lowest;
        left = without_bit(left, index);
        //@ ghost done = index + 1;
        //% ghost done = index + 1;
    } while (left != 0);
    return lowest;
}

/* Only the request's own class, and only a large one, can have blocks that do not fit. So in the
 * others only the heads matter. */
/*@ requires consistent(heap) && has_class(heap, need) && ORDERED(heap) != 0;
    assigns \nothing;
    ensures found(TAGHEAP_FIRST_FIT, need, \result); */
SHARED units first_fit(const tagheap *heap, units need)
{
    //@ ghost classes_ascend(need);
    size_t from = class_of(need);
    units own = need >= EXACT_CLASSES ? first_in_class(heap, from++, need) : 0;
    if (own == BROKEN)
        return BROKEN;
    units lowest = own != 0 ? own : end_of(heap);
    if (from < 32)
        lowest = lowest_head(heap, from, lowest);
    if (from < MAX_CLASSES)
        lowest = lowest_head(heap, from < 32 ? 32 : from, lowest);
    //@ assert \forall integer c; FITS(c) ==> lowest <= c < heap->end;
    //@ assert lowest == heap->end || (FITS(lowest) && lowest != 0);
    /*@ assert \forall integer k; from <= k < heap->classes && same(head[k], head[k]) ==>
          head[k] == 0 || FITS(head[k]); */
    if (RARELY(lowest == 0 || lowest == end_of(heap)))
        return next_class(heap, from) != 0 ? BROKEN : 0;
    return lowest;
}

#endif
