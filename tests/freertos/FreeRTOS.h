/* A stand-in, and no part of FreeRTOS: only the names that the port uses, for tests without the kernel.
 * The configuration comes from the command line. */
#ifndef STAND_IN_FREERTOS_H
#define STAND_IN_FREERTOS_H

#include <stddef.h>
#include <stdint.h>

#define configSUPPORT_DYNAMIC_ALLOCATION 1
#ifndef configAPPLICATION_ALLOCATED_HEAP
#define configAPPLICATION_ALLOCATED_HEAP 0
#endif
#ifndef configUSE_MALLOC_FAILED_HOOK
#define configUSE_MALLOC_FAILED_HOOK 0
#endif
#ifndef portBYTE_ALIGNMENT
#define portBYTE_ALIGNMENT 8
#endif
#if portUSING_MPU_WRAPPERS == 1
#define PRIVILEGED_DATA __attribute__((section("privileged_data")))
#define PRIVILEGED_FUNCTION __attribute__((section("privileged_functions")))
#else
#define PRIVILEGED_DATA
#endif

#ifdef STAND_IN_IS_SILENT
#define configASSERT(claim) ((claim) ? (void)0 : __builtin_trap())
#define traceMALLOC(ptr, size)
#define traceFREE(ptr, size)
#else
extern int failed_assertions;
void traced(int sign, void *ptr, size_t size);
#define configASSERT(claim) ((void)(failed_assertions += !(claim)))
#define traceMALLOC(ptr, size) traced(1, ptr, size)
#define traceFREE(ptr, size) traced(-1, ptr, size)
#endif

typedef struct {
    uint8_t *pucStartAddress;
    size_t xSizeInBytes;
} HeapRegion_t;

typedef struct {
    size_t xAvailableHeapSpaceInBytes, xSizeOfLargestFreeBlockInBytes,
        xSizeOfSmallestFreeBlockInBytes, xNumberOfFreeBlocks, xMinimumEverFreeBytesRemaining,
        xNumberOfSuccessfulAllocations, xNumberOfSuccessfulFrees;
} HeapStats_t;

void *pvPortMalloc(size_t), *pvPortCalloc(size_t, size_t);
void vPortFree(void *), vPortGetHeapStats(HeapStats_t *),
    vPortDefineHeapRegions(const HeapRegion_t *);
void vPortInitialiseBlocks(void), vPortHeapResetState(void),
    xPortResetHeapMinimumEverFreeHeapSize(void);
size_t xPortGetFreeHeapSize(void), xPortGetMinimumEverFreeHeapSize(void);

#endif
