/* What a program can ask of any drop-in. */
#ifndef TAGHEAP_API_QUESTIONS_H
#define TAGHEAP_API_QUESTIONS_H

#include "../heap/grow.h"
#include "export.h"

/*% requires at_rest;
    ensures unlocked: at_rest;
    ensures stopped: respects_bar{Pre, Post}; */
EXPORT(TAGHEAP_OWN(stats)) tagheap_stats TAGHEAP_OWN(stats)(void)
{
    start_if_needed(own_caller());
    lock_heap(own_caller());
    tagheap_stats stats = plain_stats();
    unlock_heap(own_caller());
    return stats;
}

/*% requires at_rest;
    ensures unlocked: at_rest;
    ensures stopped: respects_bar{Pre, Post}; */
EXPORT(TAGHEAP_OWN(headroom)) size_t TAGHEAP_OWN(headroom)(const void *limit)
{
    start_if_needed(own_caller());
    lock_heap(own_caller());
    size_t bytes = option_sbrk ? room_to_grow(own_caller(), limit) : 0;
    //% ghost int64_t k = (int64_t)others;
    /*% loop invariant is_at(bank, k);
        loop assigns bank, k, bytes;
        loop variant k; */
    for (const tagheap_bank *bank = &main_bank; bank != NULL;
         bank = next_bank(bank) /*% ghost (k--) */)
        if (!is_reserved(bank) && bank->heap.running != 0)
            bytes = sum_of(bytes, tagheap_get_counters(&bank->heap).free_bytes);
    unlock_heap(own_caller());
    return bytes;
}

/*% requires at_rest;
    ensures unlocked: at_rest; */
EXPORT(TAGHEAP_OWN(reset_peaks)) void TAGHEAP_OWN(reset_peaks)(void)
{
    if (may_begin(own_caller(), NULL)) {
        reset_all_peaks();
        end_fast_call(own_caller());
    }
}

/* The kernel's reset takes no lock, so a request may overtake it. That is no damage, and is mended. */
/*% requires is_heap(heap);
    assigns heap->peak_words, heap->least_free_words;
    ensures sound_handle(heap); */
INLINE tagheap_status check_bank(tagheap *heap)
{
    if (heap->end == 0)
        return TAGHEAP_OK;
    if (option_freertos && heap->running != 0 &&
        (heap->peak_words < heap->used_words || heap->least_free_words > heap->free_words))
        tagheap_reset_peaks(heap);
    return tagheap_check(heap, NULL);
}

/*% requires at_rest;
    ensures unlocked: at_rest; */
EXPORT(TAGHEAP_OWN(check)) tagheap_status TAGHEAP_OWN(check)(void)
{
    if (!may_begin(own_caller(), NULL))
        return TAGHEAP_REENTERED;
    tagheap_status status = TAGHEAP_OK;
    //% ghost int64_t k = (int64_t)others;
    /*% loop invariant is_at(bank, k) && banks_sound && is_locked;
        loop variant k; */
    for (tagheap_bank *bank = &main_bank; bank != NULL && status == TAGHEAP_OK;
         bank = next_bank(bank) /*% ghost (k--) */) {
        //% ghost stands_apart(bank);
        status = check_bank(&bank->heap);
        //% assert handles_sound;
    }
    end_fast_call(own_caller());
    return status;
}

/*% assigns \nothing; */
EXPORT(TAGHEAP_OWN(status_text)) const char *TAGHEAP_OWN(status_text)(tagheap_status status)
{
    return status == TAGHEAP_OVERRUN ? "the bytes after the block are overwritten"
                                     : tagheap_status_text(status);
}

#endif
