/* Statistics, and walking the blocks. */
#ifndef TAGHEAP_INSPECT_H
#define TAGHEAP_INSPECT_H

#include "fit.h"
#include "pointers.h"

/*@ requires intact(heap) && (block == 0 || IS_FREE(block));
    assigns \nothing;
    ensures \result == (block == 0 ? 0 : USABLE_BYTES(spare[block])); */
INLINE size_t usable_or_zero(const tagheap *heap, units block)
{
    return block != 0 ? USABLE_BYTES(size_of(heap, block)) : 0;
}

/*@ requires intact(heap);
    assigns \nothing;
    ensures is_largest_free(\result); */
INLINE size_t largest_free(const tagheap *heap)
{
    return usable_or_zero(heap, find_fit(heap, TAGHEAP_WORST_FIT, MIN_UNITS));
}

/*@ requires intact(heap);
    assigns \nothing;
    ensures is_smallest_free(\result); */
INLINE size_t smallest_free(const tagheap *heap)
{
    return usable_or_zero(heap, find_fit(heap, TAGHEAP_BEST_FIT, MIN_UNITS));
}

/*@ requires valid_heap(heap);
    assigns \nothing;
    ensures unusable: !usable(heap) ==> \result.capacity == 0 && \result.largest_free == 0;
    ensures largest: usable(heap) ==> is_largest_free(\result.largest_free);
    ensures smallest: usable(heap) ==> is_smallest_free(\result.smallest_free);
    ensures blocks: usable(heap) ==>
      \result.live_blocks == COUNT(live) && \result.free_blocks == COUNT(spare);
    ensures bytes: usable(heap) ==>
      \result.used_bytes == UNIT_BYTES * SUM(live) - TAG_BYTES * COUNT(live) &&
      \result.free_bytes == UNIT_BYTES * SUM(spare) - TAG_BYTES * COUNT(spare);
    ensures capacity: usable(heap) ==> \result.capacity == heap->size &&
      \result.capacity == \result.used_bytes + \result.free_bytes + \result.overhead_bytes;
    ensures history: usable(heap) ==>
      \result.peak_used_bytes == 4 * heap->peak_words && \result.failed_requests == heap->failed; */
tagheap_stats tagheap_get_stats(const tagheap *heap)
{
    if (!is_usable(heap)) {
        tagheap_stats none = {0};
        return none;
    }
    size_t usable = UNIT_BYTES * (end_of(heap) - first_of(heap)) - TAG_BYTES * (size_t)heap->blocks;
    size_t used = 4 * (size_t)heap->used_words;
    tagheap_stats stats = {
        .capacity = (size_t)heap->size,
        .used_bytes = used,
        .free_bytes = usable - used,
        .overhead_bytes = (size_t)heap->size - usable,
        .peak_used_bytes = 4 * (size_t)heap->peak_words,
        .live_blocks = (size_t)heap->live_blocks,
        .free_blocks = (size_t)(heap->blocks - heap->live_blocks),
        .largest_free = largest_free(heap),
        .smallest_free = smallest_free(heap),
        .failed_requests = (size_t)heap->failed,
    };
    return stats;
}

/* The first block above `unit`, or the end. */
/*@ requires intact(heap) && unit < heap->end;
    assigns \nothing;
    ensures unit < \result && (\result == heap->end || IS_BLOCK(\result));
    ensures \forall integer c; IS_BLOCK(c) && unit < c ==> \result <= c; */
INLINE units block_above(const tagheap *heap, units unit)
{
    units block = marked_live(heap, unit) || starts_free_block(heap, unit) ? unit : first_of(heap);
    //@ assert owner[heap->first] == heap->first;
    /*@ loop invariant block == heap->end || IS_BLOCK(block);
        loop invariant \forall integer c; IS_BLOCK(c) && unit < c ==> block <= c;
        loop assigns block;
        loop variant heap->end - block; */
    while (block <= unit) {
        //@ ghost next_block_starts(heap->first, heap->end, block);
        block += size_of(heap, block);
    }
    return block;
}

/*@ requires intact(heap) && IS_BLOCK(block) && is_outside(heap, cursor);
    assigns *cursor;
    ensures intact: intact(heap);
    ensures shows: shows_block(heap, cursor, block);
    ensures payloads: payloads_kept{Pre, Post}(heap->words, 0); */
INLINE void show_block(const tagheap *heap, tagheap_block *cursor, units block)
{
    size_t size = USABLE_BYTES(size_of(heap, block));
    bool is_live = marked_live(heap, block);
    cursor->data = payload_of(heap, block);
    cursor->size = size;
    cursor->live = is_live;
    //@ ghost conclude_consistent(heap);
}

/*@ requires valid_heap(heap);
    requires cursor == \null || (\valid(cursor) && (usable(heap) ==> is_outside(heap, cursor)));
    assigns *cursor;
    ensures valid: valid_heap(heap);
    ensures moved: \result != 0 ==> \old(can_walk(heap, cursor)) &&
      shows_block(heap, cursor, block_at(heap, cursor->data)) &&
      is_next_block(\old(position(heap, cursor)), block_at(heap, cursor->data));
    ensures done: \result == 0 && \old(can_walk(heap, cursor)) ==>
      \forall integer c; IS_BLOCK(c) ==> c <= \old(position(heap, cursor));
    ensures left_alone: \result == 0 && cursor != \null ==> *cursor == \old(*cursor);
    ensures payloads: usable(heap) ==> payloads_kept{Pre, Post}(heap->words, 0); */
bool tagheap_next_block(const tagheap *heap, tagheap_block *cursor)
{
    if (!is_usable(heap) || cursor == NULL)
        return false;
    units unit = cursor->data != NULL ? offset_of(heap->words, cursor->data) / UNIT_BYTES : 0;
    if (unit >= end_of(heap))
        return false;
    units block = block_above(heap, unit);
    if (block == end_of(heap))
        return false;
    show_block(heap, cursor, block);
    return true;
}

#endif
