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
INLINE units first_in_class(const tagheap *heap, size_t size_class, units need)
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

/* Every block of a higher class than the request's fits, so there only the heads matter. */
/*@ requires consistent(heap) && has_class(heap, need) && ORDERED(heap) != 0;
    assigns \nothing;
    ensures found(TAGHEAP_FIRST_FIT, need, \result); */
INLINE units first_fit(const tagheap *heap, units need)
{
    //@ ghost classes_ascend(need);
    size_t size_class = class_of(need);
    units lowest = first_in_class(heap, size_class, need);
    /*@ loop invariant class_for(need) <= size_class < heap->classes;
        loop invariant lowest != 0 ==> FITS(lowest);
        loop invariant \forall integer c; FITS(c) && bin[c] <= size_class ==> 0 < lowest <= c;
        loop assigns size_class, lowest;
        loop variant MAX_CLASSES - size_class; */
    /*% loop invariant size_class < MAX_CLASSES;
        loop assigns size_class, lowest;
        loop variant MAX_CLASSES - size_class; */
    while (lowest != BROKEN && (size_class = next_class(heap, size_class + 1)) != 0) {
        units block = promised_head(heap, size_class);
        if (RARELY(block >= end_of(heap)))
            return BROKEN;
        if (lowest == 0 || block < lowest)
            lowest = block;
    }
    return lowest;
}

#endif
