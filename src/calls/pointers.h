/* tagheap_check_pointer and tagheap_usable_size: validating the user's pointers. */
#ifndef TAGHEAP_CALLS_POINTERS_H
#define TAGHEAP_CALLS_POINTERS_H

#include "../blocks/read.h"

/*@ requires described(heap) && inside(heap, ptr);
    assigns \nothing;
    ensures \result == block_at(heap, ptr); */
INLINE units block_of(const tagheap *heap, const void *ptr)
{
    return offset_of(heap->words, ptr) / UNIT_BYTES;
}

/* The block that the live map says starts at `ptr`, or 0. */
/*@ requires described(heap);
    assigns \nothing;
    ensures \result != 0 ==> ptr != \null && inside(heap, ptr) && points_to(heap, ptr, \result) &&
      \result == block_at(heap, ptr);
    ensures exact: intact(heap) ==> (\result != 0 <==> is_live(heap, ptr));
    ensures tagged: intact(heap) && \result != 0 ==>
      tags_agree(heap, \result, 0) && CLAIMED(\result) == live[\result]; */
INLINE units marked_block(const tagheap *heap, const void *ptr)
{
    size_t offset = offset_of(heap->words, ptr);
    units block = offset / UNIT_BYTES;
    return RARELY(offset % UNIT_BYTES != 0 || block >= end_of(heap) || !marked_live(heap, block))
               ? 0
               : block;
}

/* What is wrong with a pointer at which no live block starts. */
/*@ requires described(heap);
    assigns \nothing;
    ensures inside(heap, ptr) ? \result == TAGHEAP_NOT_LIVE : \result == TAGHEAP_OUTSIDE; */
INLINE tagheap_status judge_stray(const tagheap *heap, const void *ptr)
{
    return offset_of(heap->words, ptr) < (size_t)heap->size - heap->skipped ? TAGHEAP_NOT_LIVE
                                                                            : TAGHEAP_OUTSIDE;
}

/*@ requires any_bytes: unusable(heap) || described(heap);
    assigns \nothing;
    ensures exact: valid_heap(heap) ==> has_status(heap, ptr, \result);
    ensures no_overrun: \result == TAGHEAP_OK ==>
      ptr != \null && inside(heap, ptr) && tags_agree(heap, block_at(heap, ptr), 0); */
PUBLIC tagheap_status tagheap_check_pointer(const tagheap *heap, const void *ptr)
{
    if (!is_usable(heap))
        return TAGHEAP_OUTSIDE;
    units block = marked_block(heap, ptr);
    if (block == 0)
        return judge_stray(heap, ptr);
    return tagged_size(heap, block, 0) != 0 ? TAGHEAP_OK : TAGHEAP_OVERRUN;
}

/*@ requires valid_heap(heap);
    assigns \nothing;
    ensures is_live(heap, ptr) ? \result == usable_bytes(heap, ptr) : \result == 0; */
PUBLIC size_t(tagheap_usable_size)(const tagheap *heap, const void *ptr)
{
    if (tagheap_check_pointer(heap, ptr) != TAGHEAP_OK)
        return 0;
    size_t bytes = USABLE_BYTES(size_of(heap, block_of(heap, ptr)));
    UNPOISON(ptr, bytes);
    return bytes;
}

#endif
