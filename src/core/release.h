/* tagheap_free. */
#ifndef TAGHEAP_RELEASE_H
#define TAGHEAP_RELEASE_H

#include "blocks.h"
#include "pointers.h"

/*@ requires intact(heap) && IS_LIVE(block) && size == live[block] && ORDERED(heap) != 0;
    RELEASES; */
OUT_OF_LINE void release_ordered(tagheap *restrict heap, units block, units size)
{
    unmark_live(heap, block, size);
    merge_hole(heap, block, size, true);
}

/*@ requires intact(heap) && IS_LIVE(block) && size == live[block] && ORDERED(heap) == 0;
    RELEASES; */
OUT_OF_LINE void release_unordered(tagheap *restrict heap, units block, units size)
{
    unmark_live(heap, block, size);
    merge_hole(heap, block, size, false);
}

/*@ requires intact(heap) && IS_LIVE(block);
    RELEASES; */
INLINE void release(tagheap *heap, units block)
{
    units size = size_of(heap, block);
    //@ assert size == live[block];
    POISON_WORDS(heap, PAYLOAD(block), USABLE_WORDS(size));
    if (is_ordered(heap)) {
        release_ordered(heap, block, size);
    } else if (has_free_neighbour(heap, block, size)) {
        release_unordered(heap, block, size);
    } else {
        unmark_live(heap, block, size);
        enlist(heap, block, size, false, 0);
    }
}

/*@ requires valid_heap(heap);
    assigns REGION, LIVE_COUNTERS, BLOCK_MODEL, LIST_MODEL;
    ensures valid: valid_heap(heap);
    ensures status: ptr == \null ? \result == TAGHEAP_OK : has_status{Pre}(heap, ptr, \result);
    ensures effect: \old(is_live(heap, ptr)) ==> released{Pre, Post}(heap, block_at(heap, ptr));
    ensures failure: usable(heap) && !\old(is_live(heap, ptr)) ==> untouched{Pre, Post}(heap); */
tagheap_status tagheap_free(tagheap *restrict heap, void *ptr)
{
    tagheap_status status = validate(heap, ptr);
    if (status != TAGHEAP_OK)
        return ptr == NULL ? TAGHEAP_OK : status;
    release(heap, block_of(heap, ptr));
    return TAGHEAP_OK;
}

#endif
