/* Laying a heap out in a region, and extending it. */
#ifndef TAGHEAP_REGION_H
#define TAGHEAP_REGION_H

#include "blocks.h"

/*@ assigns \nothing;
    ensures \result == init_status(region, size, max_size, policy); */
INLINE tagheap_status judge_region(const void *region, size_t size, size_t max_size,
                                   tagheap_policy policy)
{
    if (region == NULL)
        return TAGHEAP_NULL_ARGUMENT;
    if (size < TAGHEAP_MIN_REGION)
        return TAGHEAP_TOO_SMALL;
    if (size > max_size || max_size > TAGHEAP_MAX_REGION)
        return TAGHEAP_TOO_LARGE;
    return (unsigned)policy <= TAGHEAP_SEGREGATED_FIT ? TAGHEAP_OK : TAGHEAP_BAD_POLICY;
}

/*@ requires \valid(heap) && init_status(region, size, max_size, policy) == TAGHEAP_OK;
    requires is_region(heap, region, size);
    assigns GEOMETRY, heap->failed;
    ensures described: described(heap);
    ensures laid_out: laid_out(heap, region, size, max_size, policy) && heap->failed == 0; */
INLINE void describe(tagheap *heap, void *region, size_t size, size_t max_size,
                     tagheap_policy policy)
{
    size_t skipped = (UNIT_BYTES - address_of(region) % UNIT_BYTES) % UNIT_BYTES;
    //@ ghost classes_ascend(max_size / UNIT_BYTES);
    size_t classes = class_of(max_size / UNIT_BYTES) + 1;
    classes = classes < EXACT_CLASSES ? EXACT_CLASSES : classes;
    heap->words = words_at(region, skipped) /*@ ghost (size, heap) */;
    heap->first = (int32_t)((HEADS + classes + 2 + UNIT_WORDS - 1) / UNIT_WORDS);
    heap->end = (int32_t)end_within((size - skipped) / 4);
    heap->classes = (int32_t)classes;
    heap->policy = (uint8_t)policy;
    heap->skipped = (uint8_t)skipped;
    heap->size = size;
    heap->max_size = max_size;
    heap->failed = 0;
}

/* Leaves no block at all: one hole between the fences. */
/*@ requires described(heap) && heap->failed == 0;
    assigns HEAP_STATE;
    ensures consistent: consistent(heap);
    ensures hole_start == heap->first && hole_end == heap->end;
    ensures \forall integer b; IN_RANGE(b) ==> live[b] == 0 && spare[b] == 0;
    ensures heap->peak_words == 0; */
INLINE void clear(tagheap *heap)
{
    wipe(heap->words, 0, HEADER(first_of(heap)));
    wipe(heap->words, HEADER(end_of(heap)), 1 + LIVE_MAP_WORDS(end_of(heap)));
    POISON_WORDS(heap, 0, REGION_WORDS(end_of(heap)));
    heap->used_words = heap->peak_words = heap->live_blocks = heap->blocks = 0;
    //@ ghost clear_blocks(heap->first, heap->end);
    //@ ghost clear_lists(heap->policy == TAGHEAP_FIRST_FIT);
    //@ ghost conclude_consistent(heap);
}

/*@ INITIALISES(max_size); */
tagheap_status tagheap_init_growable(tagheap *heap, void *region, size_t size, size_t max_size,
                                     tagheap_policy policy)
{
    if (heap == NULL)
        return TAGHEAP_NULL_ARGUMENT;
    tagheap_status status = judge_region(region, size, max_size, policy);
    if (status != TAGHEAP_OK) {
        heap->end = 0;
        return status;
    }
    describe(heap, region, size, max_size, policy);
    clear(heap);
    enlist(heap, first_of(heap), end_of(heap) - first_of(heap), is_ordered(heap), 0);
    return TAGHEAP_OK;
}

/*@ INITIALISES(size); */
tagheap_status tagheap_init(tagheap *heap, void *region, size_t size, tagheap_policy policy)
{
    return tagheap_init_growable(heap, region, size, size, policy);
}

/*@ requires from < to && \valid(words + (from .. to + count - 1)) && to + count <= UINT32_MAX;
    assigns words[to .. to + count - 1];
    ensures copied{Pre, Post}(words, to, from, count); */
INLINE void move_words_up(word *words, size_t to, size_t from, size_t count)
{
    /*@ loop invariant i <= count && copied{Pre, Here}(words, to + i, from + i, count - i);
        loop invariant \forall integer j; j < to + i ==> words[j] == \at(words[j], Pre);
        loop assigns i, words[to .. to + count - 1];
        loop variant i; */
    for (size_t i = count; i > 0; i--)
        store(words + to + i - 1, load(words + from + i - 1));
}

/*@ requires 0 < end < new_end < MAX_UNITS && \valid(words + (0 .. REGION_WORDS(new_end) - 1));
    requires live_map_stored(words, end, 32 * LIVE_MAP_WORDS(end));
    requires \forall integer b; IS_LIVE(b) ==> b < end;
    assigns words[HEADER(new_end) .. REGION_WORDS(new_end) - 1];
    ensures live_map_stored(words, new_end, 32 * LIVE_MAP_WORDS(new_end));
    ensures words[HEADER(new_end)] == 0; */
INLINE void move_live_map(word *words, units end, units new_end)
{
    size_t count = LIVE_MAP_WORDS(end);
    move_words_up(words, LIVE_MAP(new_end), LIVE_MAP(end), count);
    wipe(words, LIVE_MAP(new_end) + count, LIVE_MAP_WORDS(new_end) - count);
    store(words + HEADER(new_end), 0);
}

/* Moves the end out, and leaves the new space as the hole. */
/*@ requires intact(heap) && heap->end < new_end;
    requires heap->skipped + 4 * REGION_WORDS(new_end) <= heap->size;
    requires are_words(heap, REGION_WORDS(new_end));
    assigns heap->words[0 .. REGION_WORDS(new_end) - 1], heap->end, hole_start, hole_end;
    ensures consistent: consistent(heap);
    ensures heap->end == new_end && hole_start == \old(heap->end) && hole_end == new_end;
    ensures payloads: payloads_kept{Pre, Post}(heap->words, 0); */
INLINE void extend(tagheap *heap, units new_end)
{
    move_live_map(heap->words, end_of(heap), new_end);
    POISON_WORDS(heap, LIVE_MAP(end_of(heap)), REGION_WORDS(new_end) - LIVE_MAP(end_of(heap)));
    //@ ghost extend_blocks(heap->first, heap->end, new_end);
    heap->end = (int32_t)new_end;
    //@ ghost conclude_consistent(heap);
}

/*@ requires valid_heap(heap);
    requires memory_exists: usable(heap) && heap->size <= new_size <= heap->max_size ==>
      are_words(heap, (new_size - heap->skipped) / 4) &&
      address(heap->words) + new_size - heap->skipped <= SIZE_MAX;
    assigns heap->words[0 .. (new_size - heap->skipped) / 4 - 1], heap->end, heap->size,
      heap->blocks, span[..], spare[..], owner[..], hole_start, hole_end, TOTALS(spare), LIST_MODEL;
    ensures valid: valid_heap(heap) && (usable(heap) <==> \old(usable(heap)));
    ensures status: !\old(usable(heap)) ? \result == TAGHEAP_NOT_INITIALISED :
      \result == \old(new_size < heap->size ? TAGHEAP_TOO_SMALL :
                      new_size > heap->max_size ? TAGHEAP_TOO_LARGE : TAGHEAP_OK);
    ensures grown: \result == TAGHEAP_OK ==> heap->size == new_size && \old(heap->end) <= heap->end
      && heap->end + MIN_UNITS > end_for((new_size - heap->skipped) / 4);
    ensures payloads: usable(heap) ==> payloads_kept{Pre, Post}(heap->words, 0);
    ensures failure: usable(heap) && \result != TAGHEAP_OK ==> untouched{Pre, Post}(heap) &&
      heap->size == \old(heap->size) && heap->end == \old(heap->end); */
tagheap_status tagheap_grow(tagheap *heap, size_t new_size)
{
    if (!is_usable(heap))
        return TAGHEAP_NOT_INITIALISED;
    if (new_size < heap->size)
        return TAGHEAP_TOO_SMALL;
    if (new_size > heap->max_size)
        return TAGHEAP_TOO_LARGE;
    units end = end_of(heap);
    units new_end = end_within((new_size - heap->skipped) / 4);
    heap->size = new_size;
    //@ assert intact(heap);
    if (new_end >= end + MIN_UNITS) {
        extend(heap, new_end);
        merge_hole(heap, end, new_end - end, is_ordered(heap));
    }
    return TAGHEAP_OK;
}

/*@ requires unusable(heap) || described(heap);
    assigns \nothing; */
void tagheap_unpoison(const tagheap *heap)
{
    if (is_usable(heap))
        UNPOISON_WORDS(heap, 0, REGION_WORDS(end_of(heap)));
}

#endif
