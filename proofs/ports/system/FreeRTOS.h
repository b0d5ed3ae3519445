/* As much of the kernel's header as the port uses. Each proof gives the rest of the configuration. */
#ifndef PROOF_FREERTOS_H
#define PROOF_FREERTOS_H

#include <stddef.h>
#include <stdint.h>

#define portBYTE_ALIGNMENT 8
#define configSUPPORT_DYNAMIC_ALLOCATION 1
#define PRIVILEGED_DATA
#define configASSERT(claim) ((void)(claim))
#define traceMALLOC(ptr, size) ((void)(size))
#define traceFREE(ptr, size) ((void)(size))

typedef struct {
    uint8_t *pucStartAddress;
    size_t xSizeInBytes;
} HeapRegion_t;

typedef struct {
    size_t xAvailableHeapSpaceInBytes, xSizeOfLargestFreeBlockInBytes,
        xSizeOfSmallestFreeBlockInBytes, xNumberOfFreeBlocks, xMinimumEverFreeBytesRemaining,
        xNumberOfSuccessfulAllocations, xNumberOfSuccessfulFrees;
} HeapStats_t;

#endif
