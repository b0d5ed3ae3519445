/* FreeRTOS's heap interface on tagheap, in place of heap_4.c or heap_5.c. Compile it beside
 * tagheap.c. This glue is tested and not proved.
 * SPDX-License-Identifier: MIT */
#include <string.h>

/* As in the kernel's own files: on an MPU port, call the kernel and not its wrappers. */
#define MPU_WRAPPERS_INCLUDED_FROM_API_FILE
#include "FreeRTOS.h"
#include "task.h"
#undef MPU_WRAPPERS_INCLUDED_FROM_API_FILE

#include "tagheap_port.h"

#ifdef TAGHEAP_FREERTOS_RECORD
#include "tagheap_recorder.h"
#define RECORD(call) tagheap_record_##call
#else
#define RECORD(call) ((void)0)
#endif

#if configSUPPORT_DYNAMIC_ALLOCATION == 0
#error "tagheap_freertos.c needs configSUPPORT_DYNAMIC_ALLOCATION"
#endif

#ifndef TAGHEAP_FREERTOS_MAX_REGIONS
#define TAGHEAP_FREERTOS_MAX_REGIONS 8
#endif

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
PRIVILEGED_DATA static uint8_t ucHeap[configTOTAL_HEAP_SIZE];
#endif
#endif

/* The trace macros are given a block's whole size. */
enum { TAG_BYTES_OF_A_BLOCK = 8 };

PRIVILEGED_DATA static tagheap_bank kernel_banks[TAGHEAP_FREERTOS_MAX_REGIONS];
PRIVILEGED_DATA static tagheap_regions kernel_heap;

__attribute__((weak)) void tagheap_freertos_fault(tagheap_status status, void *ptr)
{
    (void)status;
    (void)ptr;
    configASSERT(status == TAGHEAP_OK);
}

static void report(tagheap_status status, void *ptr)
{
    if (status != TAGHEAP_OK)
        tagheap_freertos_fault(status, ptr);
}

const tagheap_regions *tagheap_freertos_regions(void)
{
    return &kernel_heap;
}

/* A region too small to be a heap is left out, since heap_5 would have taken it without complaint. */
void vPortDefineHeapRegions(const HeapRegion_t *const pxHeapRegions)
{
    configASSERT(kernel_heap.count == 0);
    size_t count = 0;
    for (const HeapRegion_t *region = pxHeapRegions; region->xSizeInBytes != 0; region++) {
        if (region->xSizeInBytes < TAGHEAP_MIN_REGION)
            continue;
        if (count == TAGHEAP_FREERTOS_MAX_REGIONS) {
            report(TAGHEAP_TOO_LARGE, region->pucStartAddress);
            break;
        }
        kernel_banks[count].start = region->pucStartAddress;
        kernel_banks[count++].size = region->xSizeInBytes;
    }
    report(count != 0 ? tagheap_regions_init(&kernel_heap, kernel_banks, count, TAGHEAP_PORT_POLICY)
                      : TAGHEAP_TOO_SMALL,
           NULL);
}

static tagheap_status start_in_the_array(void)
{
    kernel_banks[0].start = ARRAY_START;
    kernel_banks[0].size = ARRAY_BYTES;
    return tagheap_regions_init(&kernel_heap, kernel_banks, 1, TAGHEAP_PORT_POLICY);
}

static inline size_t whole_size(const void *ptr)
{
    size_t usable = tagheap_regions_usable_size(&kernel_heap, ptr);
    return usable != 0 ? usable + TAG_BYTES_OF_A_BLOCK : 0;
}

void *pvPortMalloc(size_t xWantedSize)
{
    vTaskSuspendAll();
    tagheap_status fault = kernel_heap.count == 0 ? start_in_the_array() : TAGHEAP_OK;
    size_t stopped = kernel_heap.stopped;
    void *ptr = portBYTE_ALIGNMENT > TAGHEAP_ALIGNMENT
                    ? tagheap_regions_aligned_alloc(&kernel_heap, portBYTE_ALIGNMENT, xWantedSize)
                    : tagheap_regions_alloc(&kernel_heap, xWantedSize);
    if (kernel_heap.stopped != stopped)
        fault = TAGHEAP_DAMAGED;
    RECORD(alloc(ptr, portBYTE_ALIGNMENT, xWantedSize));
    traceMALLOC(ptr, whole_size(ptr));
    (void)xTaskResumeAll();

    report(fault, NULL);
#if configUSE_MALLOC_FAILED_HOOK == 1
    extern void vApplicationMallocFailedHook(void); /* older kernels do not declare it */
    if (ptr == NULL)
        vApplicationMallocFailedHook();
#endif
    return ptr;
}

void *pvPortCalloc(size_t xNum, size_t xSize)
{
    size_t bytes;
    void *ptr = __builtin_mul_overflow(xNum, xSize, &bytes) ? NULL : pvPortMalloc(bytes);
    return ptr != NULL ? memset(ptr, 0, bytes) : NULL;
}

#if defined(configHEAP_CLEAR_MEMORY_ON_FREE) && configHEAP_CLEAR_MEMORY_ON_FREE == 1
/* Other tasks run meanwhile, as under heap_4. A stopped bank is evidence, and is left alone. */
static void wipe_block(void *ptr)
{
    vTaskSuspendAll();
    const tagheap_bank *bank = tagheap_regions_owner(&kernel_heap, ptr);
    bool running = bank != NULL && tagheap_health(&bank->heap) == TAGHEAP_OK;
    size_t size = running ? tagheap_usable_size(&bank->heap, ptr) : 0;
    (void)xTaskResumeAll();
    memset(ptr, 0, size);
}
#else
#define wipe_block(ptr) ((void)0)
#endif

void vPortFree(void *pv)
{
    if (pv == NULL)
        return;
    wipe_block(pv);
    vTaskSuspendAll();
    size_t size = whole_size(pv);
    tagheap_status status = tagheap_regions_free(&kernel_heap, pv);
    if (status == TAGHEAP_OK) {
        RECORD(free(pv));
        traceFREE(pv, size);
    }
    (void)size;
    (void)xTaskResumeAll();
    report(status, pv);
}

/* These two take no lock, so that they can be called from wherever heap_4's can. */
size_t xPortGetFreeHeapSize(void)
{
    return tagheap_regions_get_counters(&kernel_heap).free_bytes;
}

size_t xPortGetMinimumEverFreeHeapSize(void)
{
    return tagheap_regions_get_counters(&kernel_heap).least_free_bytes;
}

void xPortResetHeapMinimumEverFreeHeapSize(void)
{
    vTaskSuspendAll();
    tagheap_regions_reset_peaks(&kernel_heap);
    (void)xTaskResumeAll();
}

void vPortGetHeapStats(HeapStats_t *pxHeapStats)
{
    vTaskSuspendAll();
    tagheap_stats stats = tagheap_regions_get_stats(&kernel_heap);
    tagheap_counters counters = tagheap_regions_get_counters(&kernel_heap);
    (void)xTaskResumeAll();
    pxHeapStats->xAvailableHeapSpaceInBytes = counters.free_bytes;
    pxHeapStats->xSizeOfLargestFreeBlockInBytes = stats.largest_free;
    pxHeapStats->xSizeOfSmallestFreeBlockInBytes =
        stats.smallest_free != 0 ? stats.smallest_free : SIZE_MAX;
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
    kernel_heap = (tagheap_regions){0};
}
