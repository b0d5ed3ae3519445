/* Worst fit: a largest block, if it fits. */
#ifndef TAGHEAP_FIT_WORST_H
#define TAGHEAP_FIT_WORST_H

#include "best.h"

/* The highest class in use from `from` up, or 0. */
/*@ requires consistent(heap) && from < MAX_CLASSES;
    assigns \nothing;
    ensures \result != 0 ==> from <= \result < heap->classes && head[\result] != 0;
    ensures \forall integer c; IS_FREE(c) && from <= bin[c] ==> bin[c] <= \result; */
SHARED size_t last_class(const tagheap *heap, size_t from)
{
    size_t last = 0;
    /*@ loop invariant last != 0 ==> from <= last < heap->classes && head[last] != 0;
        loop invariant above != 0 ==> from <= above < heap->classes && head[above] != 0;
        loop invariant \forall integer c; IS_FREE(c) && from <= bin[c] ==>
          bin[c] <= last || 0 < above <= bin[c];
        loop invariant above == 0 || last < above;
        loop assigns last, above;
        loop variant MAX_CLASSES - last; */
    /*% loop invariant last < MAX_CLASSES && (above == 0 || last < above < MAX_CLASSES);
        loop assigns last, above;
        loop variant MAX_CLASSES - last; */
    for (size_t above = next_class(heap, from); above != 0; above = next_class(heap, above + 1))
        last = above;
    return last;
}

/*@ requires consistent(heap) && has_class(heap, need);
    assigns \nothing;
    ensures found(TAGHEAP_WORST_FIT, need, \result); */
SHARED units worst_fit(const tagheap *heap, units need)
{
    //@ ghost classes_ascend(need);
    size_t size_class = last_class(heap, class_of(need));
    //@ assert same(head[size_class], head[size_class]);
    //@ assert size_class > class_for(need) ==> FITS(head[size_class]);
    if (size_class == 0)
        return 0;
    units best = extreme_in_class(heap, size_class, promised_head(heap, size_class), need, false);
    //@ ghost classes_ascend(spare[best]);
    return best;
}

#endif
