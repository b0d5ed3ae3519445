/* Whether memory can be a bank. The ports and tagheap_regions.c share this folder. */
#ifndef TAGHEAP_BANKS_JUDGE_H
#define TAGHEAP_BANKS_JUDGE_H

#include "../base/bytes.h"
#include "../tagheap_regions.h"

/*@ assigns \nothing; */
/*% assigns \nothing; */
INLINE bool covers(const void *start, size_t size, const void *ptr)
{
    uintptr_t at = as_number(ptr);
    uintptr_t from = as_number(start);
    return at >= from && at - from < size;
}

/*% requires \valid_read(bank);
    assigns \nothing; */
OUT_OF_LINE bool overlaps(const tagheap_bank *bank, const void *start, size_t size)
{
    return covers(start, size, bank->start) || covers(bank->start, bank->size, start);
}

/* Whether one of an array of banks overlaps a later one, or holds the array. */
/*% requires index < count < MAX_BANKS && \valid_read(banks + (0 .. count - 1));
    requires bank == banks + index;
    assigns \nothing;
    ensures \result != TAGHEAP_REENTERED; */
INLINE tagheap_status judge_place(const tagheap_bank *bank, const tagheap_bank *banks, size_t count)
/*% ghost (size_t index) */
{
    //% ghost size_t i = index + 1;
    /*% loop invariant index < i <= count && later == banks + i;
        loop assigns i, later;
        loop variant count - i; */
    for (const tagheap_bank *later = bank + 1; later != banks + count; later++) {
        if (overlaps(bank, later->start, later->size))
            return TAGHEAP_REGIONS_OVERLAP;
        //% ghost i++;
    }
    return overlaps(bank, banks, count * sizeof *banks) ? TAGHEAP_HANDLE_INSIDE : TAGHEAP_OK;
}

#endif
