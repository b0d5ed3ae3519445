/* The memory of tagheap_libc.c, between two of the linker script's symbols. */
#ifndef TAGHEAP_PLATFORM_LINKER_H
#define TAGHEAP_PLATFORM_LINKER_H

#include "interface.h"

/* Those of picolibc; of CMSIS and the vendors who follow it; of MCUXpresso; and of STM32Cube. */
__attribute__((weak)) extern char __heap_start[], __heap_end[];
__attribute__((weak)) extern char __HeapBase[], __end__[], __HeapLimit[];
__attribute__((weak)) extern char _pvHeapStart[], _pvHeapLimit[];
__attribute__((weak)) extern char _end[], _estack[], _Min_Stack_Size[];

static inline tagheap_span span_between(char *start, const char *limit, uintptr_t reserved)
{
    uintptr_t stop = (uintptr_t)limit - reserved;
    return (tagheap_span){limit != NULL ? start : NULL,
                          stop > (uintptr_t)start ? stop - (uintptr_t)start : 0};
}

static inline tagheap_span fixed_memory(void)
{
    tagheap_span span = span_between(__heap_start, __heap_end, 0);
    if (span.start == NULL)
        span = span_between(__HeapBase != NULL ? __HeapBase : __end__, __HeapLimit, 0);
    if (span.start == NULL)
        span = span_between(_pvHeapStart, _pvHeapLimit, 0);
    if (span.start == NULL && _Min_Stack_Size != NULL)
        span = span_between(_end, _estack, (uintptr_t)_Min_Stack_Size);
    return span;
}

#endif
