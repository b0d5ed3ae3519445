/* FreeRTOS's heap interface: all that heap_4.c and heap_5.c have. What some version of either lacks
 * is weak, since an application may have its own. */
#ifndef TAGHEAP_API_FREERTOS_H
#define TAGHEAP_API_FREERTOS_H

#include "../heap/alloc.h"
#include "../heap/free.h"
#include "../heap/resize.h"
#include "export.h"

#ifdef TAGHEAP_FOR_FREERTOS /* without which the kernel's headers have not been read */
TAGHEAP_DATA static tagheap_bank region_banks[TAGHEAP_FREERTOS_MAX_REGIONS];

/*@ requires ready;
    ensures valid: ready;
    ensures effect: serves{Pre, Post}(\result, option_alignment, xWantedSize);
    ensures policy: fails_only_if_full{Pre, Post}(\result, option_alignment, xWantedSize); */
/*% requires at_rest;
    ensures unlocked: at_rest;
    ensures inside: in_a_running_bank(\result, xWantedSize);
    ensures refused: refuses{Pre, Post}(\result); */
SMALL_FRAME __attribute__((noinline))
TAGHEAP_CODE("pvPortMalloc") void *pvPortMalloc(size_t xWantedSize)
{
    return with_owner(allocate(NULL, NULL, option_alignment, xWantedSize), CALL_SITE);
}

/*@ requires ready;
    ensures valid: ready;
    ensures effect: releases{Pre, Post}(pv); */
/*% requires at_rest;
    ensures unlocked: at_rest;
    ensures refused: refuses_if_bad{Pre, Post}(pv); */
TAGHEAP_CODE("vPortFree") void vPortFree(void *pv)
{
    deallocate(NULL, pv);
}

/*@ requires ready;
    ensures valid: ready;
    ensures effect: serves{Pre, Post}(\result, option_alignment, xNum * xSize);
    ensures policy: 0 < xNum * xSize < SIZE_MAX ==>
      fails_only_if_full{Pre, Post}(\result, option_alignment, xNum * xSize);
    ensures zeroed: is_zeroed(\result); */
/*% requires at_rest;
    ensures unlocked: at_rest;
    ensures inside: in_a_running_bank(\result, xNum * xSize);
    ensures refused: refuses{Pre, Post}(\result); */
__attribute__((weak, noinline))
TAGHEAP_CODE("pvPortCalloc") void *pvPortCalloc(size_t xNum, size_t xSize)
{
    size_t bytes = capped_product(xNum, xSize);
    void *ptr = bytes != SIZE_MAX ? pvPortMalloc(bytes) : NULL;
    if (ptr != NULL)
        (void)zero_from(NULL, ptr, 0);
    return with_owner(ptr, CALL_SITE);
}

/*@ requires ready;
    ensures valid: ready;
    ensures as_malloc: pv == \null ==> serves{Pre, Post}(\result, option_alignment, xWantedSize);
    ensures as_free: pv != \null && xWantedSize == 0 ==> \result == \null && releases{Pre, Post}(pv);
    ensures effect: pv != \null && xWantedSize != 0 ==> resizes{Pre, Post}(pv, \result, xWantedSize);
    ensures policy: xWantedSize != 0 ==> (pv == \null
      ? fails_only_if_full{Pre, Post}(\result, option_alignment, xWantedSize)
      : resizes_by_policy{Pre, Post}(pv, \result, xWantedSize)); */
/*% requires at_rest;
    ensures unlocked: at_rest;
    ensures inside: in_a_bank(\result, xWantedSize);
    ensures refused: refuses_to_resize{Pre, Post}(pv, \result); */
EXPORT(pvPortRealloc) void *pvPortRealloc(void *pv, size_t xWantedSize)
{
    if (pv != NULL && xWantedSize == 0) {
        vPortFree(pv);
        return NULL;
    }
    void *result = pv == NULL ? pvPortMalloc(xWantedSize) : reallocate(NULL, pv, xWantedSize);
    return with_owner(result, CALL_SITE);
}

/*% requires banks_sound;
    assigns main_bank, view, keep_history, failed_requests, others, chain[0], next_slice;
    ensures banks_sound && others == 0; */
INLINE void forget_memory(void)
{
    main_bank.heap.end = 0;
    main_bank.heap.running = 0;
    main_bank.was_running = 0;
    main_bank.is_reserved = main_bank.was_named = false;
    unchain_banks();
    view = (tagheap_regions){0};
    keep_history = NULL;
    if (option_debug)
        restart_slices();
}

/* A region too small to be a heap is left out, since heap_5 would have taken it without complaint. */
/*% requires is_unlocked && banks_sound && others == 0 && are_regions(regions);
    assigns region_banks[..].start, region_banks[..].size, faults, last_fault, last_culprit;
    ensures banks_sound && \result <= option_max_regions && are_offered(&region_banks[0], \result); */
INLINE size_t list_regions(const HeapRegion_t *regions)
{
    size_t count = 0;
    /*% loop invariant i <= regions_given && count <= option_max_regions && banks_sound;
        loop invariant are_regions(regions);
        loop invariant are_waiting(&region_banks[0], TAGHEAP_FREERTOS_MAX_REGIONS, count);
        loop assigns i, count, region_banks[..].start, region_banks[..].size;
        loop variant regions_given - i; */
    for (size_t i = 0; regions[i].xSizeInBytes != 0; i++) {
        if (regions[i].xSizeInBytes < TAGHEAP_MIN_REGION)
            continue;
        if (count == option_max_regions) {
            TAGHEAP_OWN(fault)(TAGHEAP_TOO_LARGE, regions[i].pucStartAddress);
            break;
        }
        region_banks[count].size = regions[i].xSizeInBytes;
        region_banks[count++].start = regions[i].pucStartAddress;
    }
    return count;
}

/* The first `count` of region_banks. */
/*% requires banks_sound && others == 0 && may_change;
    requires count <= option_max_regions && are_offered(&region_banks[0], count);
    ensures banks_sound && keeps_lock{Pre, Post}; */
INLINE tagheap_status start_regions(size_t count)
{
    if (count == 0)
        return TAGHEAP_TOO_SMALL;
    if (count == 1) {
        void *start = region_banks[0].start;
        size_t size = region_banks[0].size;
        main_bank.start = start;
        main_bank.size = size;
        return start_bank(&main_bank, start, size, size);
    }
    tagheap_status status = start_banks(region_banks, count);
    if (status == TAGHEAP_OK)
        open_view(region_banks, count);
    return status;
}

/* As in heap_5, this takes no lock: before the scheduler starts, that would leave interrupts masked. */
/*% requires at_rest && setting_up && are_regions(pxHeapRegions);
    ensures unlocked: at_rest; */
__attribute__((weak)) TAGHEAP_CODE("vPortDefineHeapRegions") void vPortDefineHeapRegions(
    const HeapRegion_t *const pxHeapRegions)
{
    configASSERT(needs_start());
    forget_memory();
    tagheap_status status = start_regions(list_regions(pxHeapRegions));
    if (status != TAGHEAP_OK)
        TAGHEAP_OWN(fault)(status, NULL);
}

/* These three take no lock, so that they can be called from wherever heap_4's can. */
/*% requires banks_sound;
    assigns \nothing; */
TAGHEAP_CODE("xPortGetFreeHeapSize") size_t xPortGetFreeHeapSize(void)
{
    return sum_counters(false).free_bytes;
}

/*% requires banks_sound;
    assigns \nothing; */
TAGHEAP_CODE("xPortGetMinimumEverFreeHeapSize") size_t xPortGetMinimumEverFreeHeapSize(void)
{
    return plain_counters().least_free_bytes;
}

/*% requires at_rest;
    ensures unlocked: at_rest; */
__attribute__((weak)) TAGHEAP_CODE(
    "xPortResetHeapMinimumEverFreeHeapSize") void xPortResetHeapMinimumEverFreeHeapSize(void)
{
    reset_all_peaks();
}

/*% requires at_rest && \valid(pxHeapStats) && is_no_handle(pxHeapStats);
    ensures unlocked: at_rest; */
__attribute__((weak))
TAGHEAP_CODE("vPortGetHeapStats") void vPortGetHeapStats(HeapStats_t *pxHeapStats)
{
    lock_heap(NULL);
    tagheap_stats stats = plain_stats();
    tagheap_counters counters = plain_counters();
    tagheap_counters of_all = add_counters(counters, sum_counters(true));
    unlock_heap(NULL);
    pxHeapStats->xAvailableHeapSpaceInBytes = counters.free_bytes;
    pxHeapStats->xSizeOfLargestFreeBlockInBytes = stats.largest_free;
    pxHeapStats->xSizeOfSmallestFreeBlockInBytes =
        stats.smallest_free != 0 ? stats.smallest_free : SIZE_MAX;
    pxHeapStats->xNumberOfFreeBlocks = counters.free_blocks;
    pxHeapStats->xMinimumEverFreeBytesRemaining = counters.least_free_bytes;
    pxHeapStats->xNumberOfSuccessfulAllocations = of_all.allocations;
    pxHeapStats->xNumberOfSuccessfulFrees = of_all.frees;
}

/* The interface has it, and heap_4's does nothing either. */
/*% assigns \nothing; */
__attribute__((weak)) TAGHEAP_CODE("vPortInitialiseBlocks") void vPortInitialiseBlocks(void)
{
}

/*% requires at_rest;
    ensures unlocked: at_rest; */
__attribute__((weak)) TAGHEAP_CODE("vPortHeapResetState") void vPortHeapResetState(void)
{
    forget_memory();
}

/* With one bank, the view is first needed now. */
/*% requires at_rest;
    ensures unlocked: at_rest; */
EXPORT(tagheap_freertos_regions) const tagheap_regions *tagheap_freertos_regions(void)
{
    if (keep_history == NULL)
        open_view(&main_bank, 1);
    return &view;
}
#endif

#endif
