/* Several regions behind one interface.
 * SPDX-License-Identifier: MIT */
#include "tagheap_regions.h"

/* `make dist` copies this into each port, and makes the copies weak so that they link together. */
#ifndef TAGHEAP_LINKAGE
#define TAGHEAP_LINKAGE
#endif

static bool share_a_byte(const void *start, size_t size, const void *other, size_t other_size)
{
    return (uintptr_t)other - (uintptr_t)start < size ||
           (uintptr_t)start - (uintptr_t)other < other_size;
}

static tagheap_status judge_bank(const tagheap_regions *set, const tagheap_bank *banks,
                                 size_t count, const tagheap_bank *bank)
{
    if (bank->start == NULL)
        return TAGHEAP_NULL_ARGUMENT;
    if (bank->size < TAGHEAP_MIN_REGION)
        return TAGHEAP_TOO_SMALL;
    if (bank->size > TAGHEAP_MAX_REGION)
        return TAGHEAP_TOO_LARGE;
    for (const tagheap_bank *other = banks; other != bank; other++)
        if (share_a_byte(bank->start, bank->size, other->start, other->size))
            return TAGHEAP_REGIONS_OVERLAP;
    if (share_a_byte(bank->start, bank->size, set, sizeof *set) ||
        share_a_byte(bank->start, bank->size, banks, count * sizeof *banks))
        return TAGHEAP_HANDLE_INSIDE;
    return TAGHEAP_OK;
}

TAGHEAP_LINKAGE tagheap_status tagheap_regions_init(tagheap_regions *set, tagheap_bank *banks,
                                                    size_t count, tagheap_policy policy)
{
    if (set == NULL)
        return TAGHEAP_NULL_ARGUMENT;
    *set = (tagheap_regions){0};
    tagheap_status status = banks != NULL && count != 0 ? TAGHEAP_OK : TAGHEAP_NULL_ARGUMENT;
    for (size_t i = 0; i < count && status == TAGHEAP_OK; i++)
        status = judge_bank(set, banks, count, &banks[i]);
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
        if ((uintptr_t)ptr - (uintptr_t)set->banks[i].start < set->banks[i].size)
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
    tagheap_counters sum = set->history;
    for (size_t i = 0; i < set->count; i++) {
        tagheap_counters bank = tagheap_get_counters(&set->banks[i].heap);
        sum.used_bytes += bank.used_bytes;
        sum.free_bytes += bank.free_bytes;
        sum.live_blocks += bank.live_blocks;
        sum.free_blocks += bank.free_blocks;
    }
    return sum;
}

TAGHEAP_LINKAGE void tagheap_regions_reset_peaks(tagheap_regions *set)
{
    for (size_t i = 0; i < set->count; i++)
        tagheap_reset_peaks(&set->banks[i].heap);
    tagheap_counters now = tagheap_regions_get_counters(set);
    set->history.peak_used_bytes = now.used_bytes;
    set->history.least_free_bytes = now.free_bytes;
}

static void count_stopped(tagheap_regions *set)
{
    size_t stopped = 0;
    for (size_t i = 0; i < set->count; i++)
        stopped += tagheap_health(&set->banks[i].heap) == TAGHEAP_DAMAGED ? 1 : 0;
    set->stopped = stopped;
}

/* Ends a request. A single bank keeps its own history, which saves adding up. */
static void *conclude(tagheap_regions *set, void *result, bool is_new)
{
    tagheap_counters *history = &set->history;
    count_stopped(set);
    if (set->count < 2)
        return result;
    if (result == NULL) {
        if (set->stopped < set->count && history->failed_requests < PTRDIFF_MAX)
            history->failed_requests++;
        return NULL;
    }
    tagheap_counters now = tagheap_regions_get_counters(set);
    if (now.used_bytes > history->peak_used_bytes)
        history->peak_used_bytes = now.used_bytes;
    if (now.free_bytes < history->least_free_bytes)
        history->least_free_bytes = now.free_bytes;
    history->allocations = (uint32_t)(history->allocations + (is_new ? 1 : 0));
    return result;
}

/* Passed as arguments, so that a program links the aligned calls only if it makes one. */
typedef void *allocator(tagheap *heap, size_t alignment, size_t size);
typedef void *resizer(tagheap *heap, void *ptr, size_t alignment, size_t size);

static void *plain_alloc(tagheap *heap, size_t alignment, size_t size)
{
    (void)alignment;
    return tagheap_alloc(heap, size);
}

static void *plain_realloc(tagheap *heap, void *ptr, size_t alignment, size_t size)
{
    (void)alignment;
    return tagheap_realloc(heap, ptr, size);
}

static void *try_banks(tagheap_regions *set, const tagheap *except, allocator *take, size_t first,
                       size_t size)
{
    void *result = NULL;
    for (size_t i = 0; i < set->count && result == NULL; i++)
        if (&set->banks[i].heap != except)
            result = take(&set->banks[i].heap, first, size);
    return result;
}

static bool is_alignment(size_t value)
{
    return value != 0 && (value & (value - 1)) == 0;
}

TAGHEAP_LINKAGE void *tagheap_regions_alloc(tagheap_regions *set, size_t size)
{
    return size != 0 ? conclude(set, try_banks(set, NULL, plain_alloc, 1, size), true) : NULL;
}

TAGHEAP_LINKAGE void *tagheap_regions_calloc(tagheap_regions *set, size_t count, size_t size)
{
    if (count == 0 || size == 0)
        return NULL;
    return conclude(set, try_banks(set, NULL, tagheap_calloc, count, size), true);
}

TAGHEAP_LINKAGE void *tagheap_regions_aligned_alloc(tagheap_regions *set, size_t alignment,
                                                    size_t size)
{
    if (!is_alignment(alignment) || size == 0)
        return NULL;
    return conclude(set, try_banks(set, NULL, tagheap_aligned_alloc, alignment, size), true);
}

static void *resize_anywhere(tagheap_regions *set, resizer *change, allocator *take, void *ptr,
                             size_t alignment, size_t size)
{
    tagheap *home = heap_of(set, ptr);
    if (tagheap_health(home) != TAGHEAP_OK || tagheap_check_pointer(home, ptr) != TAGHEAP_OK)
        return NULL;
    void *result = change(home, ptr, alignment, size);
    if (result != NULL)
        return conclude(set, result, false);
    if (tagheap_health(home) != TAGHEAP_OK) {
        count_stopped(set);
        return NULL;
    }
    result = try_banks(set, home, take, alignment, size != 0 ? size : 1);
    if (result != NULL) {
        size_t old_size = tagheap_usable_size(home, ptr);
        __builtin_memcpy(result, ptr, old_size < size ? old_size : size);
        (void)tagheap_free(home, ptr); /* if that meets damage, the contents are safe by now */
    }
    return conclude(set, result, false);
}

TAGHEAP_LINKAGE void *tagheap_regions_realloc(tagheap_regions *set, void *ptr, size_t size)
{
    return ptr != NULL ? resize_anywhere(set, plain_realloc, plain_alloc, ptr, 1, size)
                       : tagheap_regions_alloc(set, size);
}

TAGHEAP_LINKAGE void *tagheap_regions_aligned_realloc(tagheap_regions *set, void *ptr,
                                                      size_t alignment, size_t size)
{
    if (ptr == NULL || !is_alignment(alignment))
        return tagheap_regions_aligned_alloc(set, alignment, size);
    return resize_anywhere(set, tagheap_aligned_realloc, tagheap_aligned_alloc, ptr, alignment,
                           size);
}

TAGHEAP_LINKAGE tagheap_status tagheap_regions_free(tagheap_regions *set, void *ptr)
{
    tagheap_status status = tagheap_free(heap_of(set, ptr), ptr);
    if (status == TAGHEAP_DAMAGED)
        count_stopped(set);
    else if (status == TAGHEAP_OK && ptr != NULL)
        set->history.frees = (uint32_t)(set->history.frees + 1);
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
    sum.capacity += more.capacity;
    sum.used_bytes += more.used_bytes;
    sum.free_bytes += more.free_bytes;
    sum.overhead_bytes += more.overhead_bytes;
    sum.peak_used_bytes += more.peak_used_bytes;
    sum.live_blocks += more.live_blocks;
    sum.free_blocks += more.free_blocks;
    sum.failed_requests += more.failed_requests;
    if (more.largest_free > sum.largest_free)
        sum.largest_free = more.largest_free;
    if (more.smallest_free != 0 &&
        (sum.smallest_free == 0 || more.smallest_free < sum.smallest_free))
        sum.smallest_free = more.smallest_free;
    return sum;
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
    void *word = NULL;
    for (size_t i = 0; i < set->count && status == TAGHEAP_OK; i++) {
        size_t offset;
        status = tagheap_check(&set->banks[i].heap, &offset);
        word = status != TAGHEAP_OK ? (char *)set->banks[i].start + offset : NULL;
    }
    if (where != NULL)
        *where = word;
    return status;
}

TAGHEAP_LINKAGE const char *tagheap_regions_status_text(tagheap_status status)
{
    const char *text = tagheap_port_status_text(status);
    return text != NULL ? text : tagheap_status_text(status);
}
