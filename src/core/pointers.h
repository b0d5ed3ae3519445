/* Validating the user's pointers. This is proved safe on any bytes, and exact on a correct heap. */
#ifndef TAGHEAP_POINTERS_H
#define TAGHEAP_POINTERS_H

#include "read.h"

/*@ requires described(heap) && inside(heap, ptr);
    assigns \nothing;
    ensures \result == block_at(heap, ptr); */
INLINE units block_of(const tagheap *heap, const void *ptr)
{
    return offset_of(heap->words, ptr) / UNIT_BYTES;
}

/*@ requires described(heap) && block < heap->end;
    assigns \nothing;
    ensures exact: \result != 0 <==> tags_agree(heap, block);
    ensures intact(heap) && IS_LIVE(block) ==> \result != 0; */
INLINE bool has_live_tags(const tagheap *heap, units block)
{
    if (block == 0)
        return false;
    word tag = header_of(heap, block);
    units size = tag / 2;
    return tag % 2 == 0 && size != 0 && size <= end_of(heap) - block &&
           footer_before(heap, block + size) == tag;
}

/*@ VALIDATES; */
INLINE tagheap_status validate(const tagheap *heap, const void *ptr)
{
    if (!is_usable(heap))
        return TAGHEAP_OUTSIDE;
    size_t offset = offset_of(heap->words, ptr);
    units block = offset / UNIT_BYTES;
    if (offset % UNIT_BYTES != 0 || block >= end_of(heap) || !marked_live(heap, block))
        return offset < (size_t)heap->size - heap->skipped ? TAGHEAP_NOT_LIVE : TAGHEAP_OUTSIDE;
    return has_live_tags(heap, block) ? TAGHEAP_OK : TAGHEAP_OVERRUN;
}

/*@ VALIDATES; */
tagheap_status tagheap_check_pointer(const tagheap *heap, const void *ptr)
{
    return validate(heap, ptr);
}

/*@ requires valid_heap(heap);
    assigns \nothing;
    ensures is_live(heap, ptr) ? \result == usable_bytes(heap, ptr) : \result == 0; */
size_t tagheap_usable_size(const tagheap *heap, const void *ptr)
{
    if (validate(heap, ptr) != TAGHEAP_OK)
        return 0;
    size_t bytes = USABLE_BYTES(size_of(heap, block_of(heap, ptr)));
    UNPOISON(ptr, bytes);
    return bytes;
}

#endif
