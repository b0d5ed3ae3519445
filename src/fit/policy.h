/* Which free block a request gets. Every search returns a block, or 0 if none fits. On a damaged
 * heap it may return anything, BROKEN included, and `unlist` then refuses it. */
#ifndef TAGHEAP_FIT_POLICY_H
#define TAGHEAP_FIT_POLICY_H

#include "best.h"
#include "bounded.h"
#include "first.h"
#include "segregated.h"
#include "worst.h"

/*@ requires consistent(heap) && has_class(heap, need);
    assigns \nothing;
    ensures found(heap->policy, need, \result); */
INLINE units find_fit(const tagheap *heap, units need)
{
    if (follows_policy(heap, TAGHEAP_BOUNDED_FIT))
        return bounded_fit(heap, need);
    if (follows_policy(heap, TAGHEAP_SEGREGATED_FIT))
        return segregated_fit(heap, need);
    if (follows_policy(heap, TAGHEAP_FIRST_FIT))
        return first_fit(heap, need);
    return follows_policy(heap, TAGHEAP_BEST_FIT) ? best_fit(heap, need) : worst_fit(heap, need);
}

#endif
