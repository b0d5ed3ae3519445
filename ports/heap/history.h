/* The banks as a tagheap_regions, with the figures that are not sums over them. Keeping those costs
 * nothing until `open_view` is called, and with one bank the usual call does not come here. */
#ifndef TAGHEAP_HEAP_HISTORY_H
#define TAGHEAP_HEAP_HISTORY_H

#include "totals.h"

typedef enum { NO_CHANGE, FAILED_FOR_ROOM, ALLOCATED, FREEING } outcome;

#if KEEPS_HISTORY
PORT_DATA static tagheap_regions arenas;
PORT_DATA static void (*historian)(tagheap_status, outcome);

THIN size_t one_more(size_t count)
{
    return count < UINT32_MAX ? count + 1 : 0;
}

OWN_SECTION static void add_to_history(tagheap_status status, outcome what)
{
    size_t stopped = 0;
    //% ghost int64_t k = (int64_t)others;
    /*% loop invariant is_at(bank, k);
        loop assigns bank, k, stopped;
        loop variant k; */
    for (const tagheap_bank *bank = &home; bank != NULL; bank = next_bank(bank) /*% ghost (k--) */)
        if (tagheap_health(&bank->heap) == TAGHEAP_DAMAGED)
            stopped = one_more(stopped);
    arenas.stopped = stopped;
    tagheap_counters now = totals();
    if (now.used_bytes > arenas.history.peak_used_bytes)
        arenas.history.peak_used_bytes = now.used_bytes;
    if (now.free_bytes < arenas.history.least_free_bytes)
        arenas.history.least_free_bytes = now.free_bytes;
    if (what == ALLOCATED)
        arenas.history.allocations = one_more(arenas.history.allocations);
    if (what == FREEING && status == TAGHEAP_OK)
        arenas.history.frees = one_more(arenas.history.frees);
    if (what == FAILED_FOR_ROOM && stopped < arenas.count &&
        arenas.history.failed_requests < PTRDIFF_MAX)
        arenas.history.failed_requests++;
}

THIN void restart_extremes(void)
{
    arenas.history.peak_used_bytes = 0;
    arenas.history.least_free_bytes = SIZE_MAX;
    add_to_history(TAGHEAP_OK, NO_CHANGE);
}

THIN void open_view(tagheap_bank *banks, size_t count)
{
    arenas.banks = banks;
    arenas.count = count;
    historian = add_to_history;
    restart_extremes();
}

/* Before a bank is added: carries on from what the banks so far have counted. */
THIN void start_history(void)
{
    if (historian != NULL && first_other_bank() != NULL)
        return;
    tagheap_counters so_far = totals();
    arenas.history.peak_used_bytes = so_far.peak_used_bytes;
    arenas.history.least_free_bytes = home.heap.end != 0 ? so_far.least_free_bytes : SIZE_MAX;
    arenas.history.allocations = so_far.allocations;
    arenas.history.frees = so_far.frees;
    arenas.banks = &home;
    arenas.count = 1;
    historian = add_to_history;
}
#endif

THIN tagheap_counters all_counters(void)
{
    tagheap_counters counters = totals();
#if KEEPS_HISTORY
    if (historian != NULL && first_other_bank() != NULL) {
        counters.peak_used_bytes = arenas.history.peak_used_bytes;
        counters.least_free_bytes = arenas.history.least_free_bytes;
        counters.allocations = arenas.history.allocations;
        counters.frees = arenas.history.frees;
    }
#endif
    return counters;
}

THIN void keep_history(tagheap_status status, outcome what)
{
    (void)status;
    (void)what;
#if KEEPS_HISTORY
    if (historian != NULL) {
        //% calls add_to_history;
        //@ calls add_to_history;
        historian(status, what);
    }
#endif
}

#endif
