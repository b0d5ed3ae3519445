/* The figures that are not sums over the banks. Keeping them costs nothing until `open_view` is
 * called, and with one bank the usual call does not come here. */
#ifndef TAGHEAP_HEAP_HISTORY_H
#define TAGHEAP_HEAP_HISTORY_H

#include "../banks/sums.h"
#include "banks.h"

/* The banks as a set. It is updated through a pointer, so that a program that has no use for it
 * links none of this. */
TAGHEAP_DATA static tagheap_regions view;
TAGHEAP_DATA static void (*keep_history)(tagheap_status status, tagheap_outcome outcome);

/* For memory that can come in pieces. A bank counts its refusal, though another piece then serves. */
TAGHEAP_DATA static size_t failed_requests;

/*@ assigns failed_requests; */
/*% assigns failed_requests; */
INLINE void count_failure(void)
{
    if (option_banks_hook)
        failed_requests = sum_of_calls(failed_requests, 1);
}

/* Over the reserved banks, or over the rest. This reads only the handles, and needs no lock. */
/*% requires banks_sound;
    assigns \nothing; */
SMALL_FRAME OUT_OF_LINE tagheap_counters sum_counters(bool of_reserved)
{
    tagheap_counters sum = {0};
    //% ghost int64_t k = (int64_t)others;
    /*% loop invariant is_at(bank, k);
        loop assigns bank, k, sum;
        loop variant k; */
    for (const tagheap_bank *bank = &main_bank; bank != NULL;
         bank = next_bank(bank) /*% ghost (k--) */)
        if (is_reserved(bank) == of_reserved)
            sum = add_counters(sum, tagheap_get_counters(&bank->heap));
    return sum;
}

/*@ requires never_called: \false;
    assigns \nothing; */
/*% requires banks_sound;
    assigns view;
    ensures banks_sound && keeps_regions{Pre, Post}; */
static inline OWN_SECTION void update_view(tagheap_status status, tagheap_outcome outcome)
{
    size_t stopped = 0;
    //% ghost int64_t k = (int64_t)others;
    /*% loop invariant is_at(bank, k);
        loop assigns bank, k, stopped;
        loop variant k; */
    for (const tagheap_bank *bank = &main_bank; bank != NULL;
         bank = next_bank(bank) /*% ghost (k--) */)
        if (tagheap_health(&bank->heap) == TAGHEAP_DAMAGED)
            stopped = sum_of(stopped, 1);
    tagheap_counters now = sum_counters(false);
    view.stopped = stopped;
    add_to_history(&view, now, status == TAGHEAP_OK ? outcome : outcome_unchanged);
}

/* The history carries on from what the banks have counted so far. */
/*% requires banks_sound;
    assigns view, keep_history;
    ensures banks_sound; */
INLINE void open_view(tagheap_bank *banks, size_t count)
{
    tagheap_counters so_far = sum_counters(false);
    bool has_memory = main_bank.heap.end != 0 || first_other_bank() != NULL;
    view.banks = banks;
    view.count = count;
    view.history = (tagheap_counters){
        .peak_used_bytes = so_far.peak_used_bytes,
        .least_free_bytes = has_memory ? so_far.least_free_bytes : SIZE_MAX,
        .allocations = so_far.allocations,
        .frees = so_far.frees,
        .failed_requests = tagheap_get_counters(&main_bank.heap).failed_requests,
    };
    keep_history = update_view;
    update_view(TAGHEAP_OK, outcome_unchanged);
}

/* Of the banks that plain requests use. It needs no lock. */
/*% requires banks_sound;
    assigns \nothing; */
SMALL_FRAME INLINE tagheap_counters plain_counters(void)
{
    tagheap_counters counters = sum_counters(false);
    if (keep_history != NULL && first_other_bank() != NULL) {
        size_t peak = view.history.peak_used_bytes;
        counters.peak_used_bytes = peak > counters.used_bytes ? peak : counters.used_bytes;
        counters.least_free_bytes = lesser(view.history.least_free_bytes, counters.free_bytes);
    }
    return counters;
}

/* The same. The lock is held. */
/*% requires banks_sound;
    assigns \nothing; */
INLINE tagheap_stats plain_stats(void)
{
    tagheap_stats sum = {0};
    //% ghost int64_t k = (int64_t)others;
    /*% loop invariant is_at(bank, k);
        loop assigns bank, k, sum;
        loop variant k; */
    for (const tagheap_bank *bank = &main_bank; bank != NULL;
         bank = next_bank(bank) /*% ghost (k--) */)
        if (!is_reserved(bank))
            sum = add_stats(sum, tagheap_get_stats(&bank->heap));
    sum.peak_used_bytes = plain_counters().peak_used_bytes;
    if (option_banks_hook)
        sum.failed_requests = failed_requests;
    else if (keep_history != NULL && first_other_bank() != NULL)
        sum.failed_requests = view.history.failed_requests;
    return sum;
}

/*% requires banks_sound;
    ensures banks_sound && keeps_lock{Pre, Post}; */
INLINE void reset_all_peaks(void)
{
    //% ghost int64_t k = (int64_t)others;
    /*% loop invariant is_at(bank, k) && banks_sound && keeps_lock{Pre, Here};
        loop variant k; */
    for (tagheap_bank *bank = &main_bank; bank != NULL; bank = next_bank(bank) /*% ghost (k--) */) {
        //% ghost stands_apart(bank);
        tagheap_reset_peaks(&bank->heap);
        //% assert handles_sound;
    }
    if (keep_history != NULL)
        restart_extremes(&view, sum_counters(false));
}

#endif
