/* The kernel harness: FreeRTOS's drop-in, on one region or several. */
#include "FreeRTOS.h"
#include "harnesses/ports/drive.h"
#include "harnesses/ports/malloc_names.h"
#include "require.h"
#include "tagheap_port.h"
#include "task.h"

#ifdef TAGHEAP_FREERTOS_MALLOC
#define IS_JOINED true
#else
#define IS_JOINED false
#endif

enum { MAX_REGIONS = 4 };

int failed_assertions;
static size_t least_free, allocations, frees;

void vTaskSuspendAll(void)
{
    lock_depth++;
}

unsigned long uxTaskGetNumberOfTasks(void)
{
    return 1;
}

long xTaskResumeAll(void)
{
    require(lock_depth > 0, "only a lock that is held is released");
    return --lock_depth;
}

void tagheap_freertos_fault(tagheap_status status, void *ptr)
{
    (void)ptr;
    note_fault(status);
}

bool tagheap_freertos_out_of_memory(size_t size, size_t alignment)
{
    (void)size;
    return make_room(alignment);
}

void traced(int sign, void *ptr, size_t size)
{
    (void)size;
    allocations += sign > 0 && ptr != NULL;
    frees += sign < 0;
    inside_a_call();
}

static void reset_the_least(uint8_t choice)
{
    if (choice % 4 == 0) {
        list_call("xPortResetHeapMinimumEverFreeHeapSize()");
        xPortResetHeapMinimumEverFreeHeapSize();
        least_free = xPortGetFreeHeapSize();
    }
}

static void judge_call(bool refused, size_t room)
{
    HeapStats_t stats;
    vPortGetHeapStats(&stats);
    if (wrecked)
        return;
    require(stats.xNumberOfSuccessfulAllocations - stats.xNumberOfSuccessfulFrees ==
                allocations - frees,
            "the live blocks are those of the trace macros");
    require(stats.xMinimumEverFreeBytesRemaining <= stats.xAvailableHeapSpaceInBytes,
            "the least ever free is no more than is free");
    if (IS_JOINED)
        return;
    require(!refused || room == 1 || room - 1 > stats.xSizeOfLargestFreeBlockInBytes,
            "a request fails only if no block fits");
    if (stats.xAvailableHeapSpaceInBytes < least_free)
        least_free = stats.xAvailableHeapSpaceInBytes;
    require(xPortGetMinimumEverFreeHeapSize() == least_free,
            "the least ever free is the least seen");
    require(stats.xNumberOfSuccessfulAllocations == allocations &&
                stats.xNumberOfSuccessfulFrees == frees,
            "the counts are those of the trace macros");
}

#ifdef TAGHEAP_FREERTOS_MALLOC
static bool by_the_c_librarys_name(bool is_so)
{
    list_detail("by the %s name", is_so ? "C library's" : "kernel's");
    return is_so;
}

/* Each family frees and resizes the other's blocks. */
static void *take_by_either(size_t size)
{
    return by_the_c_librarys_name(size % 3 == 0) ? port_malloc(size) : pvPortMalloc(size);
}

static void *resize_by_either(void *ptr, size_t size)
{
    return by_the_c_librarys_name(size % 3 == 0) ? port_realloc(ptr, size)
                                                 : pvPortRealloc(ptr, size);
}

static void give_by_either(void *ptr)
{
    (by_the_c_librarys_name(allocations % 2 == 0) ? port_free : vPortFree)(ptr);
}

static const port names = {take_by_either, pvPortCalloc,    port_memalign, resize_by_either,
                           give_by_either, reset_the_least, judge_call};
#else
static const port names = {pvPortMalloc, pvPortCalloc,    NULL,      NULL,
                           vPortFree,    reset_the_least, judge_call};
#endif

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    input in = {bytes, count};
    HeapRegion_t regions[MAX_REGIONS + 1] = {{0}};
    restart_port();
    start_input(&names);
    list_call("vPortDefineHeapRegions()");
    for (size_t i = 0, wanted = 1 + next_byte(&in) % MAX_REGIONS; i < wanted; i++) {
        size_t offset = RAM_BYTES / MAX_REGIONS * (3 * i % MAX_REGIONS) + next_byte(&in);
        regions[i] = (HeapRegion_t){ram + offset, TAGHEAP_MIN_REGION + 31u * next_byte(&in)};
        give_memory(offset, regions[i].xSizeInBytes);
        list_detail("%zu bytes at @%zu", regions[i].xSizeInBytes, offset);
    }
    vPortDefineHeapRegions(regions);
    least_free = xPortGetFreeHeapSize();
    allocations = frees = 0;
    drive(&in);
    return 0;
}
