/* Memory as FreeRTOS configures it: heap_4's array, or the regions that heap_5 is given. */
#ifndef TAGHEAP_MEMORY_KERNEL_H
#define TAGHEAP_MEMORY_KERNEL_H

#include "../heap/history.h"
#include "fixed.h"
#include "given.h"

/* What heap_4 would use. -DTAGHEAP_FREERTOS_HEAP_5 leaves it out, for a configuration that has a
 * heap size and an application that defines regions all the same. */
#if !defined(configTOTAL_HEAP_SIZE) || defined(TAGHEAP_FREERTOS_HEAP_5)
#define ARRAY_START NULL
#define ARRAY_BYTES 0
#else
#define ARRAY_START ucHeap
#define ARRAY_BYTES (configTOTAL_HEAP_SIZE)
#if configAPPLICATION_ALLOCATED_HEAP == 1
extern uint8_t ucHeap[] __attribute__((weak)); /* an application of heap_5 need not define it */
#else
PORT_DATA static uint8_t ucHeap[configTOTAL_HEAP_SIZE];
#endif
#endif

PORT_DATA static tagheap_bank kernel_banks[TAGHEAP_FREERTOS_MAX_REGIONS];

THIN bool needs_start(void)
{
    return home.heap.end == 0 && first_other_bank() == NULL;
}

/* Flattened, so that the size of the array is folded in. */
APART __attribute__((flatten)) tagheap_status start_memory(void)
{
    home.start = ARRAY_START;
    home.size = ARRAY_BYTES;
    tagheap_status status = tagheap_init_growable(&home.heap, ARRAY_START, ARRAY_BYTES, ARRAY_BYTES,
                                                  TAGHEAP_PORT_POLICY);
    note_new_space(&home.heap, 0);
    return status;
}

THIN void forget_memory(void)
{
    home.heap.end = 0;
    home.heap.running = 0;
    home.was_running = 0;
    if (NAMES_BANKS)
        home.is_reserved = home.was_named = false;
    unchain_banks();
    arenas = (tagheap_regions){0};
    historian = NULL;
#if DEBUGS
    next_slice.heap = NULL;
#endif
}

/* A region too small to be a heap is left out, since heap_5 would have taken it without complaint. */
THIN size_t list_regions(const HeapRegion_t *regions)
{
    size_t count = 0;
    /*% loop invariant i <= regions_given && count <= TAGHEAP_FREERTOS_MAX_REGIONS && at_rest;
        loop invariant are_regions(regions) && are_offered(&kernel_banks[0], TAGHEAP_FREERTOS_MAX_REGIONS, count);
        loop assigns i, count, kernel_banks[..].start, kernel_banks[..].size;
        loop variant regions_given - i; */
    for (size_t i = 0; regions[i].xSizeInBytes != 0; i++) {
        if (regions[i].xSizeInBytes < TAGHEAP_MIN_REGION)
            continue;
        if (count == TAGHEAP_FREERTOS_MAX_REGIONS) {
            report(TAGHEAP_TOO_LARGE, regions[i].pucStartAddress);
            break;
        }
        kernel_banks[count].size = regions[i].xSizeInBytes;
        kernel_banks[count++].start = regions[i].pucStartAddress;
    }
    return count;
}

/* The first `count` of kernel_banks. */
THIN tagheap_status start_regions(size_t count)
{
    if (count == 1) {
        home.start = kernel_banks[0].start;
        home.size = kernel_banks[0].size;
        return start_bank(&home, home.size);
    }
    tagheap_status status = count != 0 ? start_given(kernel_banks, count) : TAGHEAP_TOO_SMALL;
    if (status == TAGHEAP_OK)
        open_view(kernel_banks, count);
    return status;
}

#endif
