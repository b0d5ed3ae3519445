/* Sums over the banks. These read only the handles, and need no lock. */
#ifndef TAGHEAP_HEAP_TOTALS_H
#define TAGHEAP_HEAP_TOTALS_H

#include "banks.h"

/* Banks share no byte, so no true sum overflows. */
THIN size_t sum_of(size_t left, size_t right)
{
    return left <= SIZE_MAX - right ? left + right : SIZE_MAX;
}

/* The sizes, and the numbers of blocks. The peak is the sum of the peaks, and so may be too high.
 * The other figures are those of `home`. */
APART tagheap_counters totals(void)
{
    tagheap_counters sum = tagheap_get_counters(&home.heap);
    //% ghost int64_t k = (int64_t)others - 1;
    /*% loop invariant is_at(bank, k);
        loop assigns bank, k, sum;
        loop variant k; */
    for (const tagheap_bank *bank = first_other_bank(); bank != NULL;
         bank = next_bank(bank) /*% ghost (k--) */) {
        tagheap_counters more = tagheap_get_counters(&bank->heap);
        sum.used_bytes = sum_of(sum.used_bytes, more.used_bytes);
        sum.free_bytes = sum_of(sum.free_bytes, more.free_bytes);
        sum.peak_used_bytes = sum_of(sum.peak_used_bytes, more.peak_used_bytes);
        sum.live_blocks = sum_of(sum.live_blocks, more.live_blocks);
        sum.free_blocks = sum_of(sum.free_blocks, more.free_blocks);
    }
    return sum;
}

#endif
