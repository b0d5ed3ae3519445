/* The bytes of a live block. */
#ifndef TAGHEAP_HEAP_PAYLOAD_H
#define TAGHEAP_HEAP_PAYLOAD_H

#include "banks.h"

/* 0 unless a live block starts at `ptr`. */
APART __attribute__((pure)) size_t usable_size(const void *ptr)
{
    return tagheap_usable_size(&owner_of(ptr)->heap, ptr);
}

/* With its tags, as a trace macro is given it. */
THIN size_t whole_size(const void *ptr)
{
    size_t usable = usable_size(ptr);
    return usable != 0 ? usable + 8 : 0;
}

THIN size_t word_at(const tagheap_bank *bank, const void *ptr)
{
    return ((uintptr_t)ptr - (uintptr_t)bank->heap.words) / 4;
}

THIN void zero_run(tagheap_word *words, size_t start, size_t stop)
{
    /*% ZEROING; */
    /*@ ZEROING; */
    for (size_t i = start; i < stop; i++)
        words[i] = 0;
}

/* Zeroes a block from byte `kept` on, while other calls may run. A stopped bank is evidence, and is
 * left alone. */
APART void zero_from(context caller, void *ptr, size_t kept)
{
    lock(caller);
    const tagheap_bank *bank = owner_of(ptr);
    size_t size = bank->heap.running != 0 ? tagheap_usable_size(&bank->heap, ptr) : 0;
    unlock(caller);
    if (size > kept)
        zero_run(bank->heap.words, word_at(bank, ptr) + kept / 4, word_at(bank, ptr) + size / 4);
}

#endif
