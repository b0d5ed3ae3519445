/* The library's calls on one heap, as the options change them. */
#ifndef TAGHEAP_HEAP_BLOCKS_H
#define TAGHEAP_HEAP_BLOCKS_H

#include "../debug/blocks.h"

/* The size of a block that has room for the request at any address, or SIZE_MAX. */
/*@ requires option_debug == 0;
    assigns \nothing;
    ensures size != 0 ==> \result != 0;
    ensures \result <= size + alignment + 16 || most_block_bytes <= size + alignment; */
/*% assigns \nothing;
    ensures size != 0 || option_debug != 0 ==> \result != 0; */
INLINE size_t room_for(size_t alignment, size_t size)
{
    if (option_debug)
        return debug_room_for(alignment, size);
    if (alignment <= TAGHEAP_ALIGNMENT)
        return size;
    return size < most_block_bytes && alignment < most_block_bytes ? size + alignment + 16
                                                                   : SIZE_MAX;
}

/* Where the alignment is a constant, only one of the library's two calls is linked. */
/*@ requires heap == HEAP && valid_heap(heap) && option_debug == 0;
    assigns HEAP_STATE;
    ensures valid: valid_heap(heap);
    ensures effect: served{Pre, Post}(\result, alignment, size);
    ensures exact: \result != \null ==> size != 0 && allocated{Pre, Post}(heap, block_of(\result), units_for(size));
    ensures choice: chooses{Pre, Post}(\result, alignment, size);
    ensures complete: \result == \null && size != 0 ==> has_no_room(alignment, size); */
/*% requires is_heap(heap) && may_change;
    assigns REGION, COUNTERS, STOPPING, DEBUG_NOTES;
    ensures handle: sound_handle(heap);
    ensures inside: \result != \null ==> running(heap) && within(heap, \result, size);
    ensures stopped: stays_stopped{Pre, Post}(heap); */
ALWAYS_INLINE void *new_block(tagheap *heap, size_t alignment, size_t size)
{
    if (option_debug)
        return debug_alloc(heap, alignment, size);
    return alignment <= TAGHEAP_ALIGNMENT ? tagheap_alloc(heap, size)
                                          : tagheap_aligned_alloc(heap, alignment, size);
}

/*@ requires heap == HEAP && valid_heap(heap) && option_debug == 0;
    assigns \nothing;
    ensures \result != TAGHEAP_REENTERED && (\result == TAGHEAP_OK <==> is_live(heap, ptr)); */
/*% requires is_heap(heap);
    assigns \nothing;
    ensures \result != TAGHEAP_REENTERED && (is_refused_by(heap, ptr) ==> \result != TAGHEAP_OK); */
INLINE tagheap_status check_block_pointer(const tagheap *heap, const void *ptr)
{
    return option_debug ? debug_check_pointer(heap, ptr) : tagheap_check_pointer(heap, ptr);
}

/* 0 unless a live block starts at `ptr`. */
/*@ requires heap == HEAP && valid_heap(heap) && option_debug == 0;
    assigns \nothing;
    ensures is_live(heap, ptr) ? \result == usable_bytes(heap, ptr) > 0 : \result == 0; */
/*% requires is_heap(heap);
    assigns \nothing;
    ensures inside: \result != 0 ==> within(heap, ptr, \result);
    ensures refused: is_refused_by(heap, ptr) ==> \result == 0; */
INLINE size_t block_size(const tagheap *heap, const void *ptr)
{
    return option_debug ? debug_usable_size(heap, ptr) : tagheap_usable_size(heap, ptr);
}

#endif
