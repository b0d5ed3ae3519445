/* The bytes of a live block. */
#ifndef TAGHEAP_HEAP_PAYLOAD_H
#define TAGHEAP_HEAP_PAYLOAD_H

#include "banks.h"

/* 0 unless a live block starts at `ptr`. */
APART __attribute__((pure)) size_t usable_size(const void *ptr)
{
    return block_bytes(&owner_of(ptr)->heap, ptr);
}

/* With its tags, as a trace macro is given it. */
THIN size_t whole_size(const void *ptr)
{
    size_t usable = usable_size(ptr);
    return usable != 0 ? usable + 8 : 0;
}

/* Zeroes a block from byte `kept` on, while other calls may run. A stopped bank is evidence, and is
 * left alone. */
APART void zero_from(context caller, void *ptr, size_t kept)
{
    lock(caller);
    const tagheap_bank *bank = owner_of(ptr);
    size_t size = bank->heap.running != 0 ? block_bytes(&bank->heap, ptr) : 0;
    unlock(caller);
    if (size > kept)
        zero_block(bank->heap.words, place_of(&bank->heap, ptr) + kept,
                   place_of(&bank->heap, ptr) + size);
}

#endif
