/* tagheap_grow. */
#ifndef TAGHEAP_CALLS_GROW_H
#define TAGHEAP_CALLS_GROW_H

#include "../blocks/guarded.h"
#include "../region/moves.h"
#include "init.h"

/*@ requires 0 < end < new_end < MAX_UNITS && \valid(words + (0 .. REGION_WORDS(new_end) - 1));
    requires live_map_stored(words, end, 32 * LIVE_MAP_WORDS(end));
    requires \forall integer b; IS_LIVE(b) ==> b < end;
    requires held_size == 0;
    assigns words[HEADER(new_end) .. REGION_WORDS(new_end) - 1];
    ensures live_map_stored(words, new_end, 32 * LIVE_MAP_WORDS(new_end));
    ensures words[HEADER(new_end)] == 0; */
INLINE void move_live_map(word *words, units end, units new_end)
{
    move_words_up(words, LIVE_MAP(new_end), LIVE_MAP(end), LIVE_MAP_WORDS(end),
                  LIVE_MAP_WORDS(new_end));
    store(words + HEADER(new_end), 0);
}

/* Moves the end out, and leaves the new space as the hole. */
/*@ requires settled(heap) && heap->end < new_end;
    requires heap->skipped + 4 * REGION_WORDS(new_end) <= heap->size;
    requires are_words(heap, REGION_WORDS(new_end));
    assigns heap->words[0 .. REGION_WORDS(new_end) - 1], heap->end, hole_start, hole_end;
    ensures consistent: consistent(heap) && behind_by(heap, 0, 0, 0);
    ensures heap->end == new_end && hole_start == \old(heap->end) && hole_end == new_end;
    ensures payloads: payloads_kept{Pre, Post}(heap->words, 0); */
INLINE void extend(tagheap *heap, units new_end)
{
    move_live_map(heap->words, end_of(heap), new_end);
    POISON_WORDS(heap, LIVE_MAP(end_of(heap)), REGION_WORDS(new_end) - LIVE_MAP(end_of(heap)));
    REMEMBER_POISON(heap, REGION_WORDS(new_end));
    //@ ghost extend_blocks(heap->first, heap->end, new_end);
    heap->end = (int32_t)new_end;
    //@ ghost conclude_consistent(heap);
}

/* The new space is a live block until it is listed, so that the blocks tile a heap that stops. */
/*@ requires consistent(heap) && held_size == 0 && HOLE_IS(block, size) && MIN_UNITS <= size;
    requires block + size == heap->end && behind_by(heap, 0, 0, 0);
    assigns BLOCKS;
    ensures settled: settled(heap) && \result != 0;
    ensures kept: same_live{Pre, Post} && gains{Pre, Post}(heap, 0);
    ensures counted: GAIN(heap->used_words) == 0 && GAIN(heap->free_words) >= 0;
    ensures payloads: payloads_kept{Pre, Post}(heap->words, 0); */
INLINE bool add_space(tagheap *heap, units block, units size)
{
    mark_live(heap, block, size);
    //@ ghost hold(heap, block);
    units before = free_before(heap, block);
    if ((before != 0 && !unlist(heap, block - before)) ||
        !enlist(heap, block - before, block - before, before + size))
        return false;
    unmark_live(heap, block);
    recount(heap, 0, usable_words(size) + (before != 0 ? 2 : 0), 0);
    return true;
}

/*@ requires valid_heap(heap);
    requires memory_exists: grow_gives(heap, new_size, TAGHEAP_OK) ==> can_reach(heap, new_size);
    assigns heap->words[0 .. (new_size - heap->skipped) / 4 - 1], heap->end, heap->size,
      TALLIES, BLOCK_MODEL, LIST_MODEL;
    ensures valid: valid_heap(heap) && (usable(heap) <==> \old(usable(heap)));
    ensures status: grow_gives{Pre}(heap, new_size, \result);
    ensures grown: \result == TAGHEAP_OK ==> heap->size == new_size && \old(heap->end) <= heap->end
      && heap->end + MIN_UNITS > end_for((new_size - heap->skipped) / 4);
    ensures kept: usable(heap) ==> same_live{Pre, Post} && gains{Pre, Post}(heap, 0) &&
      heap->used_words == \old(heap->used_words);
    ensures payloads: usable(heap) ==> payloads_kept{Pre, Post}(heap->words, 0);
    ensures failure: usable(heap) && \result != TAGHEAP_OK ==> untouched{Pre, Post}(heap) &&
      heap->size == \old(heap->size) && heap->end == \old(heap->end); */
PUBLIC tagheap_status tagheap_grow(tagheap *restrict heap, size_t new_size)
{
    if (!is_running(heap))
        return tagheap_health(heap);
    if (new_size < (size_t)heap->size)
        return TAGHEAP_TOO_SMALL;
    if (new_size > (size_t)heap->max_size)
        return TAGHEAP_TOO_LARGE;
    if (overlaps_handle(heap, heap->words, new_size - heap->skipped))
        return TAGHEAP_HANDLE_INSIDE;
    units end = end_of(heap);
    units new_end = end_within((new_size - heap->skipped) / 4);
    heap->size = new_size;
    //@ assert intact(heap);
    if (new_end < end + MIN_UNITS)
        return TAGHEAP_OK;
    extend(heap, new_end);
    return add_space(heap, end, new_end - end) ? TAGHEAP_OK : TAGHEAP_DAMAGED;
}

#endif
