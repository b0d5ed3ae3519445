/* Segregated fit: the newest block of the lowest class whose newest block fits. */
#ifndef TAGHEAP_FIT_SEGREGATED_H
#define TAGHEAP_FIT_SEGREGATED_H

#include "first.h"

/* Looks at two heads at most. */
/*@ requires consistent(heap) && has_class(heap, need);
    assigns \nothing;
    ensures \result != 0 ==> chosen(TAGHEAP_SEGREGATED_FIT, need, \result);
    ensures \result == 0 ==> \forall integer c; FITS(c) ==> bin[c] == class_for(need) >= EXACT_CLASSES; */
INLINE units fitting_head(const tagheap *heap, units need)
{
    //@ ghost classes_ascend(need);
    size_t size_class = class_of(need);
    units block = first_on_list(heap, size_class);
    if (block != 0) {
        if (need < EXACT_CLASSES)
            return block;
        //@ ghost passes_guards(heap, block);
        units size = free_size(heap, block);
        if (size == 0 || size >= need)
            return block; /* a damaged one too, for `unlist` to refuse */
    }
    size_class = next_class(heap, size_class + 1);
    return size_class != 0 ? promised_head(heap, size_class) : 0;
}

/* Walks the request's class only when the alternative is to fail. */
/*@ requires consistent(heap) && has_class(heap, need);
    assigns \nothing;
    ensures found(TAGHEAP_SEGREGATED_FIT, need, \result); */
INLINE units segregated_fit(const tagheap *heap, units need)
{
    units block = fitting_head(heap, need);
    return RARELY(block == 0) ? first_in_class(heap, class_of(need), need) : block;
}

#endif
