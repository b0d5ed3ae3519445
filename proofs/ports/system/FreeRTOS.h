/* A configuration with every option that adds code. The proofs are not told these two values. */
#ifndef PROOF_FREERTOS_H
#define PROOF_FREERTOS_H

#include <stddef.h>
#include <stdint.h>

extern const size_t any_alignment;
extern const int any_choice;
#define portBYTE_ALIGNMENT any_alignment
#define configHEAP_CLEAR_MEMORY_ON_FREE any_choice

#define configSUPPORT_DYNAMIC_ALLOCATION 1
#define configAPPLICATION_ALLOCATED_HEAP 0
#define configTOTAL_HEAP_SIZE 65536
#define configUSE_MALLOC_FAILED_HOOK 1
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
