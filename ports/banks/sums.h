/* The figures of several banks as one. */
#ifndef TAGHEAP_BANKS_SUMS_H
#define TAGHEAP_BANKS_SUMS_H

#include "../base/bytes.h"
#include "../tagheap_regions.h"

typedef enum {
    outcome_unchanged,
    outcome_no_room,
    outcome_allocated,
    outcome_freed
} tagheap_outcome;

/* Banks share no byte, so no true sum overflows. */
/*% assigns \nothing;
    ensures \result <= SIZE_MAX; */
INLINE size_t sum_of(size_t left, size_t right)
{
    return left < SIZE_MAX && right < SIZE_MAX - left ? left + right : SIZE_MAX;
}

/* Calls are counted modulo 2^32. */
/*@ assigns \nothing; */
/*% assigns \nothing; */
INLINE size_t sum_of_calls(size_t left, size_t right)
{
    const uint64_t wrap = UINT64_C(0x100000000);
    return (size_t)((left % wrap + right % wrap) % wrap);
}

/* The sum of the banks' extremes only bounds the extremes of their sum. */
/*% assigns \nothing; */
INLINE tagheap_counters add_counters(tagheap_counters sum, tagheap_counters more)
{
    sum.used_bytes = sum_of(sum.used_bytes, more.used_bytes);
    sum.free_bytes = sum_of(sum.free_bytes, more.free_bytes);
    sum.peak_used_bytes = sum_of(sum.peak_used_bytes, more.peak_used_bytes);
    sum.least_free_bytes = sum_of(sum.least_free_bytes, more.least_free_bytes);
    sum.live_blocks = sum_of(sum.live_blocks, more.live_blocks);
    sum.free_blocks = sum_of(sum.free_blocks, more.free_blocks);
    sum.allocations = sum_of_calls(sum.allocations, more.allocations);
    sum.frees = sum_of_calls(sum.frees, more.frees);
    return sum;
}

/*% assigns \nothing; */
INLINE tagheap_stats add_stats(tagheap_stats sum, tagheap_stats more)
{
    sum.capacity = sum_of(sum.capacity, more.capacity);
    sum.used_bytes = sum_of(sum.used_bytes, more.used_bytes);
    sum.free_bytes = sum_of(sum.free_bytes, more.free_bytes);
    sum.overhead_bytes = sum_of(sum.overhead_bytes, more.overhead_bytes);
    sum.peak_used_bytes = sum_of(sum.peak_used_bytes, more.peak_used_bytes);
    sum.live_blocks = sum_of(sum.live_blocks, more.live_blocks);
    sum.free_blocks = sum_of(sum.free_blocks, more.free_blocks);
    sum.failed_requests = sum_of(sum.failed_requests, more.failed_requests);
    if (more.largest_free > sum.largest_free)
        sum.largest_free = more.largest_free;
    if (more.smallest_free != 0 &&
        (sum.smallest_free == 0 || more.smallest_free < sum.smallest_free))
        sum.smallest_free = more.smallest_free;
    return sum;
}

/* Brings up to date the figures that are not sums, given the sums as they are after a call. */
/*% requires \valid(set);
    assigns set->history; */
INLINE void add_to_history(tagheap_regions *set, tagheap_counters now, tagheap_outcome outcome)
{
    tagheap_counters *history = &set->history;
    if (now.used_bytes > history->peak_used_bytes)
        history->peak_used_bytes = now.used_bytes;
    if (now.free_bytes < history->least_free_bytes)
        history->least_free_bytes = now.free_bytes;
    if (outcome == outcome_allocated)
        history->allocations = sum_of_calls(history->allocations, 1);
    if (outcome == outcome_freed)
        history->frees = sum_of_calls(history->frees, 1);
    if (outcome == outcome_no_room && set->stopped < set->count &&
        history->failed_requests < PTRDIFF_MAX)
        history->failed_requests++;
}

/*% requires \valid(set);
    assigns set->history; */
INLINE void restart_extremes(tagheap_regions *set, tagheap_counters now)
{
    set->history.peak_used_bytes = now.used_bytes;
    set->history.least_free_bytes = now.free_bytes;
}

#endif
