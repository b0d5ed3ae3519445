/* With TAGHEAP_WIPE, zeroing what the library's realloc leaves behind. */
#ifndef TAGHEAP_HEAP_WIPE_H
#define TAGHEAP_HEAP_WIPE_H

#include "blocks.h"

/* Where the free space ends that a live block would merge with. */
/*@ requires heap == HEAP && intact(heap) && is_live(heap, ptr);
    assigns \nothing; */
/*% requires sound(heap) && within(heap, ptr, 0);
    assigns \nothing; */
INLINE units end_of_room(const tagheap *heap, const void *ptr)
{
    units block = offset_of(heap->words, ptr) / UNIT_BYTES;
    units after = block + possible_size(heap, block);
    return after < end_of(heap) ? after + free_size(heap, after) : after;
}

/* Zeroes the bytes `from` up to `to` of a free block that ends at `unit`, but not its tags or links. */
/*@ requires heap == HEAP && intact(heap);
    assigns REGION;
    ensures intact: intact(heap);
    ensures payloads: payloads_kept{Pre, Post}(heap->words, 0); */
/*% requires sound(heap) && running(heap);
    assigns REGION; */
INLINE void wipe_free_block(const tagheap *heap, units unit, size_t from, size_t to)
{
    if (unit == 0 || unit > end_of(heap) || (unit < end_of(heap) && !marked_live(heap, unit)))
        return;
    units size = free_before(heap, unit);
    size_t start = 4 * (FORWARD_LINK(unit - size) + 1);
    from = from > start ? from : start;
    to = lesser(to, 4 * FOOTER_BEFORE(unit));
    if (from >= to)
        return;
    //@ assert IS_FREE(unit - size) && span[unit - size] == size;
    zero_bytes(heap, from, to);
    //@ ghost conclude_consistent(heap);
}

/* The old bytes that are no longer the block's lie after its contents, or in one free block. */
/*@ requires heap == HEAP && intact(heap) && is_live(heap, ptr) && old_size == usable_bytes(heap, ptr);
    requires option_wipe != 0;
    assigns HEAP_STATE;
    ensures intact: intact(heap);
    ensures effect: moved{Pre, Post}(ptr, \result, size);
    ensures choice: is_placed{Pre, Post}(ptr, \result, size); */
/*% requires sound(heap) && within(heap, ptr, old_size) && may_change;
    assigns REGION, COUNTERS, STOPPING;
    ensures handle: sound_handle(heap);
    ensures inside: \result != \null ==> running(heap) && within(heap, \result, size);
    ensures stopped: stays_stopped{Pre, Post}(heap); */
INLINE void *resize_and_wipe(tagheap *heap, void *ptr, size_t old_size, size_t size)
{
    size_t start = offset_of(heap->words, ptr);
    units limit = end_of_room(heap, ptr);
    void *result = tagheap_realloc(heap, ptr, size);
    if (result == NULL)
        return NULL;
    size_t new_size = tagheap_usable_size(heap, result);
    //@ assert old_size == 4 * USABLE_WORDS(\at(live[block_of(ptr)], Pre));
    //@ assert payloads_kept{Pre, Here}(heap->words, \at(block_of(ptr), Pre));
    //@ assert keeps_contents{Pre, Here}(heap->words, block_of(result), \at(block_of(ptr), Pre), size);
    if (lesser(old_size, size) < new_size)
        zero_block(heap, result, lesser(old_size, size), new_size);
    //@ assert payloads_kept{Pre, Here}(heap->words, \at(block_of(ptr), Pre));
    //@ assert keeps_contents{Pre, Here}(heap->words, block_of(result), \at(block_of(ptr), Pre), size);
    wipe_free_block(heap, limit, start, start + old_size);
    //@ assert payloads_kept{Pre, Here}(heap->words, \at(block_of(ptr), Pre));
    //@ assert keeps_contents{Pre, Here}(heap->words, block_of(result), \at(block_of(ptr), Pre), size);
    return result;
}

#endif
