/* FreeRTOS's heap interface: all that heap_4.c and heap_5.c have. */
#ifndef TAGHEAP_NAMES_FREERTOS_H
#define TAGHEAP_NAMES_FREERTOS_H

#include "../heap/give.h"
#include "../heap/take.h"

OWN_FRAME void *pvPortMalloc(size_t xWantedSize)
{
    return take(PORT_CALLER, portBYTE_ALIGNMENT, xWantedSize);
}

/* A debug build must not make a function of ours the owner. */
#if DEBUGS
#define kernel_malloc(size) take(PORT_CALLER, portBYTE_ALIGNMENT, size)
#else
#define kernel_malloc pvPortMalloc
#endif

OWN_FRAME void *pvPortCalloc(size_t xNum, size_t xSize)
{
    if (xSize != 0 && xNum > SIZE_MAX / xSize)
        return NULL;
    void *ptr = kernel_malloc(xNum * xSize);
    if (ptr != NULL)
        zero_from(PORT_CALLER, ptr, 0);
    return ptr;
}

void vPortFree(void *pv)
{
    give(PORT_CALLER, pv);
}

#ifdef TAGHEAP_EMBEDDED
#include "../heap/resize.h"

/* Weak, since the kernel has none, and so an application may have its own. */
__attribute__((weak)) EXPORT(pvPortRealloc) void *pvPortRealloc(void *pv, size_t xWantedSize)
{
    if (pv == NULL)
        return kernel_malloc(xWantedSize);
    if (xWantedSize != 0)
        return change_size(PORT_CALLER, pv, xWantedSize);
    vPortFree(pv);
    return NULL;
}
#endif

/* As in heap_5, this takes no lock: before the scheduler starts, that would leave interrupts masked. */
void vPortDefineHeapRegions(const HeapRegion_t *const pxHeapRegions)
{
    configASSERT(needs_start());
    forget_memory();
    size_t count = list_regions(pxHeapRegions);
    tagheap_status status = start_regions(count);
    if (status != TAGHEAP_OK)
        report(status, NULL);
}

/* These two take no lock, so that they can be called from wherever heap_4's can. */
size_t xPortGetFreeHeapSize(void)
{
    return totals().free_bytes;
}

size_t xPortGetMinimumEverFreeHeapSize(void)
{
    return all_counters().least_free_bytes;
}

void xPortResetHeapMinimumEverFreeHeapSize(void)
{
    if (!enter(PORT_CALLER)) {
        finish(TAGHEAP_REENTERED, NO_CHANGE, NULL, PORT_CALLER);
        return;
    }
    //% ghost int64_t k = (int64_t)others;
    /*% loop invariant is_at(bank, k) && changing;
        loop variant k; */
    for (tagheap_bank *bank = &home; bank != NULL; bank = next_bank(bank) /*% ghost (k--) */)
        tagheap_reset_peaks(&bank->heap);
    restart_extremes();
    leave(PORT_CALLER, NO_CHANGE);
}

void vPortGetHeapStats(HeapStats_t *pxHeapStats)
{
    size_t largest = 0;
    size_t smallest = SIZE_MAX;
    lock(PORT_CALLER);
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
    tagheap_counters counters = all_counters();
    unlock(PORT_CALLER);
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
