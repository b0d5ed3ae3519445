/* tagheap_get_counters and tagheap_reset_peaks. They touch only the handle. */
#ifndef TAGHEAP_CALLS_COUNTERS_H
#define TAGHEAP_CALLS_COUNTERS_H

#include "../region/handle.h"

/*@ requires valid_heap(heap);
    assigns \nothing;
    ensures unusable: !usable(heap) ==> ZERO_COUNTERS(\result);
    ensures blocks: usable(heap) ==>
      \result.live_blocks == COUNT(live) && \result.free_blocks == COUNT(spare);
    ensures bytes: usable(heap) ==>
      \result.used_bytes == UNIT_BYTES * SUM(live) - TAG_BYTES * COUNT(live) &&
      \result.free_bytes == UNIT_BYTES * SUM(spare) - TAG_BYTES * COUNT(spare);
    ensures history: usable(heap) ==> \result.peak_used_bytes == 4 * heap->peak_words &&
      \result.least_free_bytes == 4 * heap->least_free_words &&
      \result.failed_requests == heap->failed;
    ensures calls: usable(heap) ==> \result.allocations == MODULO_32(heap->allocations) &&
      \result.frees == MODULO_32(heap->allocations - heap->live_blocks); */
PUBLIC tagheap_counters tagheap_get_counters(const tagheap *heap)
{
    if (!is_usable(heap)) {
        tagheap_counters none = {0};
        return none;
    }
    size_t words = UNIT_WORDS * (end_of(heap) - first_of(heap));
    size_t used = at_most(heap->used_words, words);
    size_t unused = at_most(heap->free_words, words - used);
    size_t blocks = (words - used - unused) / 2; /* what is left is their tags */
    size_t live_blocks = at_most(heap->live_blocks, blocks);
    tagheap_counters counters = {
        .used_bytes = 4 * used,
        .free_bytes = 4 * unused,
        .peak_used_bytes = 4 * at_most(heap->peak_words, words),
        .least_free_bytes = 4 * at_most(heap->least_free_words, unused),
        .live_blocks = live_blocks,
        .free_blocks = blocks - live_blocks,
        .allocations = modulo_32(heap->allocations),
        .frees = modulo_32((int64_t)heap->allocations - heap->live_blocks),
        .failed_requests = (size_t)heap->failed,
    };
    return counters;
}

/*@ requires valid_heap(heap);
    assigns heap->peak_words, heap->least_free_words;
    ensures valid: valid_heap(heap);
    ensures reset: usable(heap) ==> peaks_are_now(heap); */
PUBLIC void tagheap_reset_peaks(tagheap *heap)
{
    if (is_usable(heap)) {
        heap->peak_words = heap->used_words;
        heap->least_free_words = heap->free_words;
    }
}

#endif
