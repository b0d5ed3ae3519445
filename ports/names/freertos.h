/* FreeRTOS's heap interface: all that heap_4.c and heap_5.c have. */
#ifndef TAGHEAP_NAMES_FREERTOS_H
#define TAGHEAP_NAMES_FREERTOS_H

#include "../heap/give.h"
#include "../heap/take.h"

#ifndef configHEAP_CLEAR_MEMORY_ON_FREE
#define configHEAP_CLEAR_MEMORY_ON_FREE 0
#endif

void *pvPortMalloc(size_t xWantedSize)
{
    return take(CURRENT, portBYTE_ALIGNMENT, xWantedSize);
}

void *pvPortCalloc(size_t xNum, size_t xSize)
{
    if (xSize != 0 && xNum > SIZE_MAX / xSize)
        return NULL;
    void *ptr = pvPortMalloc(xNum * xSize);
    if (ptr != NULL)
        zero_from(CURRENT, ptr, 0);
    return ptr;
}

void vPortFree(void *pv)
{
    if (configHEAP_CLEAR_MEMORY_ON_FREE == 1 && pv != NULL)
        zero_from(CURRENT, pv, 0);
    give(CURRENT, pv);
}

/* As in heap_5, this takes no lock: before the scheduler starts, that would leave interrupts masked. */
void vPortDefineHeapRegions(const HeapRegion_t *const pxHeapRegions)
{
    configASSERT(needs_start());
    forget_memory();
    //% ghost setting_up = true;
    size_t count = list_regions(pxHeapRegions);
    tagheap_status status = start_regions(count);
    //% ghost setting_up = false;
    if (status != TAGHEAP_OK)
        report(status, NULL);
}

THIN tagheap_counters kernel_counters(void)
{
    tagheap_counters counters = totals();
    if (first_other_bank() != NULL) {
        counters.least_free_bytes = arenas.history.least_free_bytes;
        counters.allocations = arenas.history.allocations;
        counters.frees = arenas.history.frees;
    }
    return counters;
}

/* These two take no lock, so that they can be called from wherever heap_4's can. */
size_t xPortGetFreeHeapSize(void)
{
    return totals().free_bytes;
}

size_t xPortGetMinimumEverFreeHeapSize(void)
{
    return kernel_counters().least_free_bytes;
}

void xPortResetHeapMinimumEverFreeHeapSize(void)
{
    if (!enter(CURRENT)) {
        finish(TAGHEAP_REENTERED, NULL, CURRENT, NO_CHANGE);
        return;
    }
    //% ghost int64_t k = (int64_t)others;
    /*% loop invariant is_at(bank, k) && changing;
        loop variant k; */
    for (tagheap_bank *bank = &home; bank != NULL; bank = next_bank(bank) /*% ghost (k--) */)
        tagheap_reset_peaks(&bank->heap);
    restart_extremes();
    leave(CURRENT);
}

void vPortGetHeapStats(HeapStats_t *pxHeapStats)
{
    size_t largest = 0;
    size_t smallest = SIZE_MAX;
    lock(CURRENT);
    //% ghost int64_t k = (int64_t)others;
    /*% loop invariant is_at(bank, k);
        loop assigns bank, k, largest, smallest;
        loop variant k; */
    for (const tagheap_bank *bank = &home; bank != NULL;
         bank = next_bank(bank) /*% ghost (k--) */) {
        tagheap_stats stats = tagheap_get_stats(&bank->heap);
        largest = stats.largest_free > largest ? stats.largest_free : largest;
        if (stats.smallest_free != 0 && stats.smallest_free < smallest)
            smallest = stats.smallest_free;
    }
    tagheap_counters counters = kernel_counters();
    unlock(CURRENT);
    pxHeapStats->xAvailableHeapSpaceInBytes = counters.free_bytes;
    pxHeapStats->xSizeOfLargestFreeBlockInBytes = largest;
    pxHeapStats->xSizeOfSmallestFreeBlockInBytes = smallest;
    pxHeapStats->xNumberOfFreeBlocks = counters.free_blocks;
    pxHeapStats->xMinimumEverFreeBytesRemaining = counters.least_free_bytes;
    pxHeapStats->xNumberOfSuccessfulAllocations = counters.allocations;
    pxHeapStats->xNumberOfSuccessfulFrees = counters.frees;
}

/* The interface has it, and heap_4's does nothing either. */
void vPortInitialiseBlocks(void)
{
}

void vPortHeapResetState(void)
{
    forget_memory();
}

/* With one bank, the view is first needed now. */
const tagheap_regions *tagheap_freertos_regions(void)
{
    if (historian == NULL)
        open_view(&home, 1);
    return &arenas;
}

#endif
