/* Bounded fit: the newest block of the request's class if that fits, else the newest of the next
 * class in use. It has no loop. */
#ifndef TAGHEAP_FIT_BOUNDED_H
#define TAGHEAP_FIT_BOUNDED_H

#include "../blocks/lists.h"

/* For a block of a large class. A link or size that cannot be true is left for `unlist` to
 * refuse. */
/*@ requires consistent(heap) && IS_FREE(block) && EXACT_CLASSES <= spare[block];
    assigns \nothing;
    ensures \result != 0 <==> spare[block] < need; */
INLINE bool is_too_small(const tagheap *heap, units block, units need)
{
    return block < end_of(heap) && size_of(heap, block) < need &&
           size_of(heap, block) >= EXACT_CLASSES;
}

/*@ requires consistent(heap) && has_class(heap, need);
    assigns \nothing;
    ensures found(TAGHEAP_BOUNDED_FIT, need, \result); */
INLINE units bounded_fit(const tagheap *heap, units need)
{
    //@ ghost classes_ascend(need);
    //@ ghost doubling_changes_class(need);
    size_t size_class = class_of(need);
    units block = first_on_list(heap, size_class);
    if (block != 0 && (need < EXACT_CLASSES || !is_too_small(heap, block, need)))
        return block;
    size_class = next_class(heap, size_class + 1);
    return size_class != 0 ? promised_head(heap, size_class) : 0;
}

#endif
