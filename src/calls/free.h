/* tagheap_free. */
#ifndef TAGHEAP_CALLS_FREE_H
#define TAGHEAP_CALLS_FREE_H

#include "../blocks/merge.h"
#include "pointers.h"

/*@ requires valid_heap(heap);
    assigns BLOCKS;
    ensures valid: valid_heap(heap);
    ensures status: ptr == \null ? \result == TAGHEAP_OK : has_status{Pre}(heap, ptr, \result);
    ensures effect: \old(is_live(heap, ptr)) ==> released{Pre, Post}(heap, block_at(heap, ptr));
    ensures failure: usable(heap) && !\old(is_live(heap, ptr)) ==> untouched{Pre, Post}(heap); */
PUBLIC tagheap_status tagheap_free(tagheap *restrict heap, void *ptr)
{
    if (!is_running(heap))
        return ptr == NULL ? TAGHEAP_OK : is_usable(heap) ? TAGHEAP_DAMAGED : TAGHEAP_OUTSIDE;
    units block = marked_block(heap, ptr);
    if (RARELY(block == 0))
        return ptr == NULL ? TAGHEAP_OK : judge_stray(heap, ptr);
    units size = tagged_size(heap, block, 0);
    if (size == 0)
        return TAGHEAP_OVERRUN;
    return release(heap, block, size) ? TAGHEAP_OK : TAGHEAP_DAMAGED;
}

#endif
