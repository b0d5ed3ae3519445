/* In place of grow.h, for a port with no sbrk. Each call stands under option_sbrk, so none is made. */
#ifndef TAGHEAP_HEAP_NO_GROWTH_H
#define TAGHEAP_HEAP_NO_GROWTH_H

#include "banks.h"

INLINE bool grow_heap(tagheap_caller caller, const tagheap_bank *named, size_t size, units reused)
{
    return (void)caller, (void)named, (void)size, (void)reused, false;
}

INLINE units units_reused(const tagheap_bank *bank, const void *ptr)
{
    return (void)bank, (void)ptr, 0;
}

INLINE size_t room_to_grow(tagheap_caller caller, const void *limit)
{
    return (void)caller, (void)limit, 0;
}

#endif
