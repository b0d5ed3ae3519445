/* Which free block a request gets: `find_fit` gives the word that leads to it. On a damaged heap a
 * search may return anything, BROKEN included, so its result is guarded again before it is cut. */
#ifndef TAGHEAP_FIT_POLICY_H
#define TAGHEAP_FIT_POLICY_H

#include "best.h"
#include "bounded.h"
#include "first.h"
#include "worst.h"

/* Segregated fit is bounded fit, but it walks the request's class here rather than fail. */
/*@ requires consistent(heap) && has_class(heap, need) && heap->policy != TAGHEAP_BOUNDED_FIT;
    requires heap->policy == TAGHEAP_SEGREGATED_FIT ==> may_refuse(TAGHEAP_BOUNDED_FIT, need);
    assigns \nothing;
    ensures finds_link(heap, need, \result); */
WALK size_t walk_to_fit(tagheap *restrict heap, units need)
{
    units block = 0;
    if (follows_policy(heap, TAGHEAP_FIRST_FIT))
        block = first_fit(heap, need);
    else if (!takes_newest(heap))
        block =
            follows_policy(heap, TAGHEAP_BEST_FIT) ? best_fit(heap, need) : worst_fit(heap, need);
    else if (need >= EXACT_CLASSES)
        block = first_in_class(heap, class_of(need), need);
    //@ assert found(heap->policy, need, block);
    if (block == 0)
        return 0;
    //@ ghost passes_guards(heap, block);
    if (RARELY(block >= end_of(heap)) || !is_led_to(heap, block) || back_link(heap, block) == 0)
        return stop(heap);
    return back_link(heap, block);
}

/* The word that leads to the block; 0 if none fits, or if it met damage, which stops the heap. */
/*@ requires consistent(heap) && MIN_UNITS <= need <= heap->end;
    assigns \nothing;
    ensures finds_link(heap, need, \result); */
INLINE size_t find_fit(tagheap *heap, units need)
{
    //@ ghost fits_a_class(heap, need);
    size_t size_class = takes_newest(heap) ? bounded_fit(heap, need) : 0;
    //@ assert size_class != 0 ==> same(head[size_class], heap->words[HEADS + size_class]);
    if (!RARELY(size_class == 0))
        return HEADS + size_class;
    return follows_policy(heap, TAGHEAP_BOUNDED_FIT) ? 0 : walk_to_fit(heap, need);
}

#endif
