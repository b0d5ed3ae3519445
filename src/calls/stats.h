/* tagheap_get_stats. */
#ifndef TAGHEAP_CALLS_STATS_H
#define TAGHEAP_CALLS_STATS_H

#include "../fit/best.h"
#include "../fit/worst.h"
#include "counters.h"

/* The usable bytes of what a search found; 0 for nothing, or damage. */
/*@ requires intact(heap) && (block == 0 || IS_FREE(block));
    assigns \nothing;
    ensures \result == (block == 0 ? 0 : USABLE_BYTES(spare[block])); */
static OWN_SECTION size_t usable_or_zero(const tagheap *heap, units block)
{
    //@ ghost if (block != 0) passes_guards(heap, block);
    units size = block != 0 && is_running(heap) ? free_size(heap, block) : 0;
    return size != 0 ? USABLE_BYTES(size) : 0;
}

/*@ requires intact(heap);
    assigns \nothing;
    ensures is_largest_request(heap, \result); */
INLINE size_t largest_free(const tagheap *heap)
{
    if (!follows_policy(heap, TAGHEAP_BOUNDED_FIT))
        return usable_or_zero(heap, worst_fit(heap, MIN_UNITS));
    size_t size_class = last_class(heap, 0);
    return usable_or_zero(heap, size_class != 0 ? promised_head(heap, size_class) : 0);
}

/*@ requires valid_heap(heap);
    assigns \nothing;
    ensures unusable: !usable(heap) ==> ZERO_STATS(\result);
    ensures largest: usable(heap) ==> is_largest_request(heap, \result.largest_free);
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
PUBLIC tagheap_stats tagheap_get_stats(const tagheap *heap)
{
    if (!is_usable(heap)) {
        tagheap_stats none = {0};
        return none;
    }
    tagheap_counters counters = tagheap_get_counters(heap);
    tagheap_stats stats = {
        .capacity = (size_t)heap->size,
        .used_bytes = counters.used_bytes,
        .free_bytes = counters.free_bytes,
        .overhead_bytes = (size_t)heap->size - counters.used_bytes - counters.free_bytes,
        .peak_used_bytes = counters.peak_used_bytes,
        .live_blocks = counters.live_blocks,
        .free_blocks = counters.free_blocks,
        .largest_free = largest_free(heap),
        .smallest_free = usable_or_zero(heap, best_fit(heap, MIN_UNITS)),
        .failed_requests = counters.failed_requests,
    };
    return stats;
}

#endif
