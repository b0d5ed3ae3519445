/* Bounded fit: the newest block of the request's class if that fits, else the newest of the next
 * class in use. It has no loop. */
#ifndef TAGHEAP_FIT_BOUNDED_H
#define TAGHEAP_FIT_BOUNDED_H

#include "../blocks/lists.h"

/* For a block of a large class. A link or size that cannot be true is left for `carve` to
 * refuse. */
/*@ requires consistent(heap) && (block != 0 ==> IS_FREE(block) && EXACT_CLASSES <= spare[block]);
    assigns \nothing;
    ensures \result != 0 <==> block != 0 && spare[block] < need; */
INLINE bool is_too_small(const tagheap *heap, units block, units need)
{
    return block != 0 && block < end_of(heap) && size_of(heap, block) < need &&
           size_of(heap, block) >= EXACT_CLASSES;
}

/* The class whose newest block that is, or 0. */
/*@ requires consistent(heap) && has_class(heap, need);
    assigns \nothing;
    ensures \result < heap->classes && (\result != 0 ==> head[\result] != 0);
    ensures found(TAGHEAP_BOUNDED_FIT, need, \result != 0 ? head[\result] : 0); */
INLINE size_t bounded_fit(const tagheap *heap, units need)
{
    //@ ghost classes_ascend(need);
    //@ ghost doubling_changes_class(need);
    size_t size_class = class_of(need);
    //@ assert same(head[size_class], head[size_class]);
    if (need >= EXACT_CLASSES && is_too_small(heap, first_on_list(heap, size_class), need))
        size_class++;
    size_class = next_class(heap, size_class);
    //@ assert same(head[size_class], head[size_class]);
    return size_class;
}

#endif
