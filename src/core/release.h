/* tagheap_free. */
#ifndef TAGHEAP_RELEASE_H
#define TAGHEAP_RELEASE_H

#include "blocks.h"
#include "pointers.h"

/* This is the algorithm. The rest only specialises it. */
/*@ requires intact(heap) && IS_LIVE(block) && size == live[block] && ordered == ORDERED(heap);
    RELEASES; */
INLINE void release_and_merge(tagheap *heap, units block, units size, bool ordered)
{
    unmark_live(heap, block, size);
    merge_hole(heap, block, size, ordered);
}

/*@ requires intact(heap) && IS_LIVE(block) && size == live[block] && ORDERED(heap) != 0;
    RELEASES;
    ensures \result == TAGHEAP_OK; */
OUT_OF_LINE tagheap_status release_ordered(tagheap *restrict heap, units block, units size)
{
    release_and_merge(heap, block, size, true);
    return TAGHEAP_OK;
}

/*@ requires intact(heap) && IS_LIVE(block) && size == live[block] && ORDERED(heap) == 0;
    RELEASES;
    ensures \result == TAGHEAP_OK; */
OUT_OF_LINE tagheap_status release_unordered(tagheap *restrict heap, units block, units size)
{
    release_and_merge(heap, block, size, false);
    return TAGHEAP_OK;
}

/* The status is always TAGHEAP_OK. Passing it up lets the rarer paths be tail calls. */
/*@ requires intact(heap) && IS_LIVE(block);
    RELEASES;
    ensures \result == TAGHEAP_OK; */
INLINE tagheap_status release(tagheap *heap, units block)
{
    units size = size_of(heap, block);
    //@ assert size == live[block];
    POISON_WORDS(heap, PAYLOAD(block), USABLE_WORDS(size));
    if (!use_shortcuts()) {
        release_and_merge(heap, block, size, is_ordered(heap));
        return TAGHEAP_OK;
    }
    if (size >= EXACT_CLASSES || has_free_neighbour(heap, block, size))
        return is_ordered(heap) ? release_ordered(heap, block, size)
                                : release_unordered(heap, block, size);
    units forward = first_on_list(heap, size);
    if (is_ordered(heap) && forward != 0 && forward < block)
        return release_ordered(heap, block, size);
    //@ assert forward != block;
    unmark_live(heap, block, size);
    attach(heap, block, size, size, 0, forward);
    return TAGHEAP_OK;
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
    return release(heap, block_of(heap, ptr));
}

#endif
