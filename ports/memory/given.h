/* Memory that the program names: an array of banks, which requests try in its order. */
#ifndef TAGHEAP_MEMORY_GIVEN_H
#define TAGHEAP_MEMORY_GIVEN_H

#include "../heap/banks.h"

THIN tagheap_status judge_given(const tagheap_bank *given, const tagheap_bank *banks, size_t count)
{
    //% ghost int64_t k = (int64_t)others - 1;
    /*% loop invariant is_at(bank, k);
        loop assigns bank, k;
        loop variant k; */
    for (const tagheap_bank *bank = first_other_bank(); bank != NULL;
         bank = next_bank(bank) /*% ghost (k--) */)
        if (overlaps(given, bank->start, bank->size))
            return TAGHEAP_REGIONS_OVERLAP;
    return overlaps(given, banks, count * sizeof *banks) ? TAGHEAP_HANDLE_INSIDE : TAGHEAP_OK;
}

/* All of them, or none. */
THIN tagheap_status start_given(tagheap_bank *banks, size_t count)
{
    if (banks == NULL || count == 0)
        return TAGHEAP_NULL_ARGUMENT;
    /*% loop invariant left <= count && chains_the_last(banks, count, left);
        loop invariant STARTING;
        loop variant left; */
    for (size_t left = count; left != 0; left--) {
        tagheap_bank *bank = &banks[left - 1];
        tagheap_status status = judge_given(bank, banks, count);
        if (status == TAGHEAP_OK)
            status = start_bank(bank, bank->size);
        if (status != TAGHEAP_OK) {
            unchain_banks();
            return status;
        }
        chain_bank(bank);
    }
    return TAGHEAP_OK;
}

#endif
