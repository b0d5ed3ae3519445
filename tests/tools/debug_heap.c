#define TAGHEAP_DEBUG
#define STAND_IN_IS_SILENT
#include "heap_tagheap.c" // NOLINT(bugprone-suspicious-include)

#include <string.h>

#include "debug_heap.h"

enum { MARGIN = 1024 };

_Alignas(16) uint8_t debug_ram[DEBUG_RAM_BYTES];

void vTaskSuspendAll(void)
{
}

long xTaskResumeAll(void)
{
    return 0;
}

void restart_debug_heap(void)
{
    vPortHeapResetState();
    memset(debug_ram, 0, MARGIN);
    vPortDefineHeapRegions(
        (const HeapRegion_t[]){{debug_ram + MARGIN, DEBUG_RAM_BYTES - 2 * MARGIN}, {NULL, 0}});
}

uint8_t *debug_ram_with_handle(void)
{
    return memcpy(debug_ram, &main_bank.heap, sizeof main_bank.heap);
}

uint8_t *start_of_block(const void *data)
{
    return (uint8_t *)data - least_lead();
}

uint8_t *end_of_block(const void *data)
{
    return start_of_block(data) + tagheap_usable_size(&main_bank.heap, start_of_block(data)) + 4;
}
