/* Several regions behind one interface.
 * SPDX-License-Identifier: MIT */
#include "tagheap_regions.h"

#include "banks/judge.h"
#include "banks/move.h"
#include "banks/sums.h"

/* `make dist` copies this into each port, and makes the copies weak so that they link together. */
#ifndef TAGHEAP_LINKAGE
#define TAGHEAP_LINKAGE
#endif

/* tagheap_init would refuse the same, but only once the banks before had been written to. */
static tagheap_status judge_alone(const tagheap_regions *set, const tagheap_bank *bank)
{
    return bank->start == NULL                ? TAGHEAP_NULL_ARGUMENT
           : bank->size < TAGHEAP_MIN_REGION  ? TAGHEAP_TOO_SMALL
           : bank->size > TAGHEAP_MAX_REGION  ? TAGHEAP_TOO_LARGE
           : overlaps(bank, set, sizeof *set) ? TAGHEAP_HANDLE_INSIDE
                                              : TAGHEAP_OK;
}

TAGHEAP_LINKAGE tagheap_status tagheap_regions_init(tagheap_regions *set, tagheap_bank *banks,
                                                    size_t count, tagheap_policy policy)
{
    if (set == NULL)
        return TAGHEAP_NULL_ARGUMENT;
    *set = (tagheap_regions){0};
    tagheap_status status = banks != NULL && count != 0 ? TAGHEAP_OK : TAGHEAP_NULL_ARGUMENT;
    for (size_t i = 0; i < count && status == TAGHEAP_OK; i++)
        status = judge_alone(set, &banks[i]);
    for (size_t i = 0; i < count && status == TAGHEAP_OK; i++)
        status = judge_place(&banks[i], banks, count);
    for (size_t i = 0; i < count && status == TAGHEAP_OK; i++)
        status = tagheap_init(&banks[i].heap, banks[i].start, banks[i].size, policy);
    if (status == TAGHEAP_OK) {
        set->banks = banks;
        set->count = count;
        tagheap_regions_reset_peaks(set);
    }
    return status;
}

TAGHEAP_LINKAGE tagheap_bank *tagheap_regions_owner(const tagheap_regions *set, const void *ptr)
{
    for (size_t i = 0; i < set->count; i++)
        if (covers(set->banks[i].start, set->banks[i].size, ptr))
            return &set->banks[i];
    return NULL;
}

/* NULL, which every call takes for an unusable heap, if no bank has it. */
static tagheap *heap_of(const tagheap_regions *set, const void *ptr)
{
    tagheap_bank *bank = tagheap_regions_owner(set, ptr);
    return bank != NULL ? &bank->heap : NULL;
}

TAGHEAP_LINKAGE tagheap_counters tagheap_regions_get_counters(const tagheap_regions *set)
{
    if (set->count == 1)
        return tagheap_get_counters(&set->banks[0].heap);
    tagheap_counters sum = {0};
    for (size_t i = 0; i < set->count; i++)
        sum = add_counters(sum, tagheap_get_counters(&set->banks[i].heap));
    sum.peak_used_bytes = set->history.peak_used_bytes;
    sum.least_free_bytes = set->history.least_free_bytes;
    sum.allocations = set->history.allocations;
    sum.frees = set->history.frees;
    sum.failed_requests = set->history.failed_requests;
    return sum;
}

TAGHEAP_LINKAGE void tagheap_regions_reset_peaks(tagheap_regions *set)
{
    for (size_t i = 0; i < set->count; i++)
        tagheap_reset_peaks(&set->banks[i].heap);
    restart_extremes(set, tagheap_regions_get_counters(set));
}

static void count_stopped(tagheap_regions *set)
{
    size_t stopped = 0;
    for (size_t i = 0; i < set->count; i++)
        stopped += tagheap_health(&set->banks[i].heap) == TAGHEAP_DAMAGED ? 1 : 0;
    set->stopped = stopped;
}

/* Ends a request. A single bank keeps its own history, which saves adding up. */
static void *conclude(tagheap_regions *set, void *result, tagheap_outcome if_served)
{
    count_stopped(set);
    if (set->count > 1)
        add_to_history(set, tagheap_regions_get_counters(set),
                       result != NULL ? if_served : outcome_no_room);
    return result;
}

/* These are inlined, so that a program links the aligned calls only if it makes one. */
INLINE void *try_banks(tagheap_regions *set, const tagheap *except, size_t alignment, size_t size)
{
    void *result = NULL;
    for (size_t i = 0; i < set->count && result == NULL; i++)
        if (&set->banks[i].heap != except)
            result = alignment == 1 ? tagheap_alloc(&set->banks[i].heap, size)
                                    : tagheap_aligned_alloc(&set->banks[i].heap, alignment, size);
    return result;
}

TAGHEAP_LINKAGE void *tagheap_regions_alloc(tagheap_regions *set, size_t size)
{
    return size != 0 ? conclude(set, try_banks(set, NULL, 1, size), outcome_allocated) : NULL;
}

TAGHEAP_LINKAGE void *tagheap_regions_calloc(tagheap_regions *set, size_t count, size_t size)
{
    if (count == 0 || size == 0)
        return NULL;
    void *result = NULL;
    for (size_t i = 0; i < set->count && result == NULL; i++)
        result = tagheap_calloc(&set->banks[i].heap, count, size);
    return conclude(set, result, outcome_allocated);
}

TAGHEAP_LINKAGE void *tagheap_regions_aligned_alloc(tagheap_regions *set, size_t alignment,
                                                    size_t size)
{
    if (!is_power_of_two(alignment) || size == 0)
        return NULL;
    return conclude(set, try_banks(set, NULL, alignment, size), outcome_allocated);
}

INLINE void *resize_anywhere(tagheap_regions *set, void *ptr, size_t alignment, size_t size)
{
    tagheap *own = heap_of(set, ptr);
    if (tagheap_health(own) != TAGHEAP_OK || tagheap_check_pointer(own, ptr) != TAGHEAP_OK)
        return NULL;
    void *result = alignment == 1 ? tagheap_realloc(own, ptr, size)
                                  : tagheap_aligned_realloc(own, ptr, alignment, size);
    if (result != NULL)
        return conclude(set, result, outcome_unchanged);
    if (tagheap_health(own) != TAGHEAP_OK) {
        count_stopped(set);
        return NULL;
    }
    result = try_banks(set, own, alignment, size != 0 ? size : 1);
    if (result != NULL)
        take_over(heap_of(set, result), result, own, ptr, false);
    return conclude(set, result, outcome_unchanged);
}

TAGHEAP_LINKAGE void *tagheap_regions_realloc(tagheap_regions *set, void *ptr, size_t size)
{
    return ptr != NULL ? resize_anywhere(set, ptr, 1, size) : tagheap_regions_alloc(set, size);
}

TAGHEAP_LINKAGE void *tagheap_regions_aligned_realloc(tagheap_regions *set, void *ptr,
                                                      size_t alignment, size_t size)
{
    if (ptr == NULL || !is_power_of_two(alignment))
        return tagheap_regions_aligned_alloc(set, alignment, size);
    return resize_anywhere(set, ptr, alignment, size);
}

TAGHEAP_LINKAGE tagheap_status tagheap_regions_free(tagheap_regions *set, void *ptr)
{
    tagheap_status status = tagheap_free(heap_of(set, ptr), ptr);
    if (status == TAGHEAP_DAMAGED)
        count_stopped(set);
    else if (status == TAGHEAP_OK && ptr != NULL)
        set->history.frees = sum_of_calls(set->history.frees, 1);
    return status;
}

TAGHEAP_LINKAGE tagheap_status tagheap_regions_check_pointer(const tagheap_regions *set,
                                                             const void *ptr)
{
    return tagheap_check_pointer(heap_of(set, ptr), ptr);
}

TAGHEAP_LINKAGE size_t tagheap_regions_usable_size(const tagheap_regions *set, const void *ptr)
{
    return tagheap_usable_size(heap_of(set, ptr), ptr);
}

TAGHEAP_LINKAGE tagheap_stats tagheap_regions_add_stats(tagheap_stats sum, tagheap_stats more)
{
    return add_stats(sum, more);
}

TAGHEAP_LINKAGE tagheap_stats tagheap_regions_get_stats(const tagheap_regions *set)
{
    tagheap_stats sum = {0};
    for (size_t i = 0; i < set->count; i++)
        sum = tagheap_regions_add_stats(sum, tagheap_get_stats(&set->banks[i].heap));
    tagheap_counters counters = tagheap_regions_get_counters(set);
    sum.peak_used_bytes = counters.peak_used_bytes;
    sum.failed_requests = counters.failed_requests;
    return sum;
}

TAGHEAP_LINKAGE tagheap_status tagheap_regions_health(const tagheap_regions *set)
{
    if (set->count == 0)
        return TAGHEAP_NOT_INITIALISED;
    return set->stopped != 0 ? TAGHEAP_DAMAGED : TAGHEAP_OK;
}

TAGHEAP_LINKAGE tagheap_status tagheap_regions_check(const tagheap_regions *set, void **where)
{
    tagheap_status status = set->count != 0 ? TAGHEAP_OK : TAGHEAP_NOT_INITIALISED;
    void *at_fault = NULL;
    for (size_t i = 0; i < set->count && status == TAGHEAP_OK; i++) {
        size_t offset;
        status = tagheap_check(&set->banks[i].heap, &offset);
        at_fault = status != TAGHEAP_OK ? (char *)set->banks[i].start + offset : NULL;
    }
    if (where != NULL)
        *where = at_fault;
    return status;
}

TAGHEAP_LINKAGE const char *tagheap_regions_status_text(tagheap_status status)
{
    return tagheap_status_text(status);
}
