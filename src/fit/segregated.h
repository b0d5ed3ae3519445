/* Segregated fit: bounded fit, but it walks the request's class rather than fail. */
#ifndef TAGHEAP_FIT_SEGREGATED_H
#define TAGHEAP_FIT_SEGREGATED_H

#include "bounded.h"
#include "first.h"

/*@ requires consistent(heap) && has_class(heap, need);
    assigns \nothing;
    ensures found(TAGHEAP_SEGREGATED_FIT, need, \result); */
INLINE units segregated_fit(const tagheap *heap, units need)
{
    units block = bounded_fit(heap, need);
    return RARELY(block == 0) ? first_in_class(heap, class_of(need), need) : block;
}

#endif
