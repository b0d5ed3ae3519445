/* The questions that any drop-in answers, on about 8 KiB. */
#include <malloc.h>
#include <string.h>

#include "check.h"
#include "tagheap_port.h"

#ifdef TAGHEAP_FREERTOS_MALLOC
#include "FreeRTOS.h"
#define OWN(name) tagheap_freertos_##name
#else
#define OWN(name) tagheap_libc_##name
#endif

// NOLINTBEGIN(clang-analyzer-*)
static void check_the_figures(void)
{
    tagheap_stats before = OWN(stats)();
    size_t in_use = mallinfo().uordblks;
    CHECK(before.capacity == 8192 && before.free_bytes == OWN(headroom)(NULL));
    void *hole = malloc(2000), *kept = malloc(96);
    free(hole);
    tagheap_stats stats = OWN(stats)();
    CHECK(stats.live_blocks == before.live_blocks + 1 && stats.smallest_free == 2000);
    CHECK(stats.peak_used_bytes >= stats.used_bytes + 2000 && mallinfo().uordblks == in_use + 104);
    CHECK(malloc(stats.largest_free + 1) == NULL && OWN(stats)().failed_requests == 1);
    void *largest = malloc(stats.largest_free);
    CHECK(largest != NULL && OWN(headroom)(NULL) == 2000);
    free(largest);
    OWN(reset_peaks)();
    CHECK(OWN(stats)().peak_used_bytes == stats.used_bytes);
    free(kept);
    CHECK(mallinfo().uordblks == in_use && OWN(check)() == TAGHEAP_OK);
}

#ifdef TAGHEAP_BANKS
static void check_a_reserved_bank(void)
{
    static char ram[4096];
    static tagheap_bank dma = {.start = ram, .size = sizeof ram};
    CHECK(OWN(add_bank)(&dma, true) == TAGHEAP_OK);
    while (malloc(8) != NULL) {}
    CHECK(OWN(stats)().largest_free + OWN(headroom)(NULL) + mallinfo().fordblks == 0);
    CHECK(OWN(stats)().capacity == 8192 && OWN(stats)().failed_requests == 2);
#ifdef TAGHEAP_FREERTOS_MALLOC
    HeapStats_t stats;
    vPortGetHeapStats(&stats);
    CHECK(xPortGetFreeHeapSize() + xPortGetMinimumEverFreeHeapSize() + stats.xNumberOfFreeBlocks ==
          0);
#endif
    CHECK(OWN(reserve_bank)(&dma, false) == TAGHEAP_OK && OWN(headroom)(NULL) > 3500);
}
#endif

int main(void)
{
    check_the_figures();
#ifdef TAGHEAP_BANKS
    check_a_reserved_bank();
#endif
    volatile char *block = malloc(16);
    block[16] = 'x';
    CHECK(OWN(check)() == TAGHEAP_BAD_FOOTER);
    _Exit(0);
}
// NOLINTEND(clang-analyzer-*)
