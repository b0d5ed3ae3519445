/* An application of heap_4, or with -DREGIONS of heap_5, in whatever configuration it is given. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "FreeRTOS.h"
#include "task.h"

#define CHECK(claim) ((claim) ? (void)0 : (printf("not true at line %d\n", __LINE__), exit(1)))

int failed_assertions;
static int suspended, failures_hooked;
static long traced_bytes;
static size_t failed_bytes;

#if configAPPLICATION_ALLOCATED_HEAP == 1 && !defined(REGIONS)
uint8_t ucHeap[configTOTAL_HEAP_SIZE];
#endif

void vTaskSuspendAll(void)
{
    suspended++;
}

long xTaskResumeAll(void)
{
    return --suspended;
}

void traced(int sign, void *ptr, size_t size)
{
    CHECK(suspended == 1 && (ptr == NULL || size != 0));
    if (ptr != NULL)
        traced_bytes += sign * (long)size;
    else
        failed_bytes += size;
}

void vApplicationMallocFailedHook(void)
{
    CHECK(suspended == 0);
    failures_hooked++;
}

static void start(void)
{
#ifdef REGIONS
    static uint8_t ram[3][1100];
    const HeapRegion_t regions[] = {{ram[2] + 1, 1024}, {ram[1], 64}, {ram[0], 1024}, {NULL, 0}};
    vPortDefineHeapRegions(regions);
#endif
    vPortInitialiseBlocks();
}

static void check_allocation(void)
{
    uint8_t *first = pvPortMalloc(100);
    CHECK(first != NULL && (uintptr_t)first % portBYTE_ALIGNMENT == 0 && traced_bytes >= 108);
#if configAPPLICATION_ALLOCATED_HEAP == 1 && !defined(REGIONS)
    CHECK(first > ucHeap && first < ucHeap + sizeof ucHeap);
#endif
    uint8_t *second = pvPortMalloc(600);
    CHECK(second != NULL && (uintptr_t)second % portBYTE_ALIGNMENT == 0);
    memset(first, 7, 100);
    vPortFree(first);
#ifdef configHEAP_CLEAR_MEMORY_ON_FREE
    CHECK(memchr(first + 8, 7, 92) == NULL);
#else
    CHECK(first[50] == 7);
#endif
    CHECK(pvPortCalloc(10, 10) == first && memchr(first, 7, 100) == NULL);
    vPortFree(first);
    vPortFree(second);
    vPortFree(NULL);
    CHECK(traced_bytes == 0);
}

static void check_figures(void)
{
    HeapStats_t stats;
    vPortGetHeapStats(&stats);
    size_t all = xPortGetFreeHeapSize();
    CHECK(stats.xNumberOfSuccessfulAllocations == 3 && stats.xNumberOfSuccessfulFrees == 3);
    CHECK(stats.xAvailableHeapSpaceInBytes == all && all > 1400 && all < 2048);
    CHECK(stats.xSizeOfSmallestFreeBlockInBytes <= stats.xSizeOfLargestFreeBlockInBytes);
    CHECK(stats.xMinimumEverFreeBytesRemaining == xPortGetMinimumEverFreeHeapSize());
    CHECK(xPortGetMinimumEverFreeHeapSize() <= all - 700 && stats.xNumberOfFreeBlocks <= 2);
    xPortResetHeapMinimumEverFreeHeapSize();
    CHECK(xPortGetMinimumEverFreeHeapSize() == all);
}

static void check_failures(void)
{
    CHECK(pvPortMalloc(4096) == NULL && pvPortMalloc(0) == NULL &&
          pvPortCalloc(SIZE_MAX, 2) == NULL);
    CHECK(failures_hooked == 2 * configUSE_MALLOC_FAILED_HOOK && failed_assertions == 0);
    uint8_t *block = pvPortMalloc(portBYTE_ALIGNMENT);
    vPortFree(block);
    vPortFree(block);
    CHECK(failed_assertions == 1 && traced_bytes == 0);
    CHECK(failed_bytes == (tskKERNEL_VERSION_MINOR == 1 ? 4096 + 8 : 0));
    failures_hooked = failed_assertions = 0;
    failed_bytes = 0;
}

int main(void)
{
    for (int round = 0; round < 2; round++) {
        CHECK(xPortGetFreeHeapSize() == 0);
        start();
        check_allocation();
        check_figures();
        check_failures();
        vPortHeapResetState();
    }
    return suspended;
}
