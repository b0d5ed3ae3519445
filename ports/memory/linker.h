/* Memory from the linker script's symbols, all at once, unless the program names banks. */
#ifndef TAGHEAP_MEMORY_LINKER_H
#define TAGHEAP_MEMORY_LINKER_H

#include "../heap/busy.h"
#include "../heap/history.h"
#include "fixed.h"
#include "given.h"

extern size_t tagheap_libc_banks(tagheap_bank **banks) __attribute__((weak));

/* The names that linker scripts give to the heap: picolibc; CMSIS and the vendors who follow it;
 * MCUXpresso; STM32Cube. */
#define WEAK_SYMBOL(name) extern char(name)[] __attribute__((weak))
WEAK_SYMBOL(__heap_start);
WEAK_SYMBOL(__heap_end);
WEAK_SYMBOL(__HeapBase);
WEAK_SYMBOL(__HeapLimit);
WEAK_SYMBOL(__end__);
WEAK_SYMBOL(_pvHeapStart);
WEAK_SYMBOL(_pvHeapLimit);
WEAK_SYMBOL(_end);
WEAK_SYMBOL(_estack);
WEAK_SYMBOL(_Min_Stack_Size);

static bool started;

static bool take_span(char *start, const char *limit, uintptr_t reserved)
{
    uintptr_t stop = (uintptr_t)limit - reserved;
    home.start = limit != NULL ? start : NULL;
    home.size = stop > (uintptr_t)start ? stop - (uintptr_t)start : 0;
    return home.start != NULL;
}

static tagheap_status start_from_symbols(void)
{
    (void)(take_span(__heap_start, __heap_end, 0) ||
           take_span(__HeapBase != NULL ? __HeapBase : __end__, __HeapLimit, 0) ||
           take_span(_pvHeapStart, _pvHeapLimit, 0) ||
           (_Min_Stack_Size != NULL && take_span(_end, _estack, (uintptr_t)_Min_Stack_Size)));
    return start_bank(&home, home.size);
}

THIN bool needs_start(void)
{
    return !started;
}

APART tagheap_status start_memory(void)
{
    tagheap_bank *banks = &home;
    size_t count = 1;
    started = true;
    if (tagheap_libc_banks != NULL) {
        /* The hook may print, and so ask for memory. That fails, and is no fault. */
        banks = NULL;
        lower_flag();
        count = tagheap_libc_banks(&banks);
        (void)raise_flag();
    }
    tagheap_status status = banks != &home ? start_given(banks, count) : start_from_symbols();
    if (status == TAGHEAP_OK)
        open_view(banks, count);
    return status;
}

#endif
