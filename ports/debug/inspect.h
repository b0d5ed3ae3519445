/* What a program can ask of a debug build: about one block, all live ones, or the heap's health. */
#ifndef TAGHEAP_DEBUG_INSPECT_H
#define TAGHEAP_DEBUG_INSPECT_H

#include "../heap/visit.h"

EXPORT(PORT(describe)) tagheap_block_info PORT(describe)(const void *ptr)
{
    tagheap_block_info info = {NULL, 0, 0, false};
    lock(PORT_CALLER);
    const tagheap *heap = &owner_of(ptr)->heap;
    units block = block_behind(heap, ptr);
    if (ptr != NULL && as_number(ptr) == as_number(suspect.data))
        info = suspect;
    else if (block != 0)
        info = info_of(heap, block);
    unlock(PORT_CALLER);
    return info;
}

/* The first live block that starts after `after`, which need not be in this heap. */
THIN tagheap_block_info first_live_in(const tagheap *heap, const void *after)
{
    tagheap_block_info none = {NULL, 0, 0, false};
    if (!is_usable(heap))
        return none;
    units from = offset_of(heap->words, after) / UNIT_BYTES;
    units block = next_marked(heap, from < end_of(heap) ? from : 0, end_of(heap));
    return block < end_of(heap) ? info_of(heap, block) : none;
}

EXPORT(PORT(next_live)) tagheap_block_info PORT(next_live)(const void *after)
{
    tagheap_block_info info = {NULL, 0, 0, false};
    lock(PORT_CALLER);
    const tagheap_bank *bank = owner_of(after);
    //% ghost int64_t k = index_of(bank);
    /*% loop invariant is_at(bank, k) && in_a_bank(info.data, info.size);
        loop assigns bank, k, info;
        loop variant k; */
    for (; bank != NULL && info.data == NULL; bank = next_bank(bank) /*% ghost (k--) */)
        info = first_live_in(&bank->heap, after);
    unlock(PORT_CALLER);
    return info;
}

/* Checks a block, or as much of a free one as `budget` allows. Returns the words that it counts as
 * read, and moves next_slice on. */
APART size_t check_one(const tagheap *heap, units block, size_t budget)
{
    bool is_live = marked_live(heap, block);
    units size = tagged_size(heap, block, is_live ? 0 : 1);
    tagheap_status status = is_live ? judge_live(heap, block) : TAGHEAP_OK;
    if (!is_live && (size == 0 || !is_led_to(heap, block) ||
                     !points_back(heap, FORWARD_LINK(block), forward_link(heap, block))))
        status = size == 0 ? TAGHEAP_BAD_HEADER : TAGHEAP_BAD_LINK;
    next_slice.block = size != 0 ? block + size : end_of(heap);
    if (status != TAGHEAP_OK) {
        waiting_fault = status;
        suspect = info_of(heap, block);
    }
    size_t from = next_slice.index > AFTER_LINKS(block) ? next_slice.index : AFTER_LINKS(block);
    if (status != TAGHEAP_OK || is_live || from >= FOOTER_BEFORE(block + size))
        return LEAST_LEAD / 2;
    size_t count = lesser(FOOTER_BEFORE(block + size) - from, budget);
    check_free_words(heap, block, from, from + count);
    next_slice.index = from + count;
    if (from + count < FOOTER_BEFORE(block + size))
        next_slice.block = block;
    return count;
}

/* Goes on in one bank. Returns what is left of the budget, which is 0 unless the bank is done. */
THIN size_t check_bank(const tagheap *heap, size_t budget)
{
    budget = lesser(budget, SIZE_MAX); /* which tells WP its range */
    if (next_slice.heap != heap || next_slice.block == 0) {
        next_slice.heap = heap;
        next_slice.block = is_usable(heap) ? first_of(heap) : 0;
        next_slice.index = 0;
    }
    if (tagheap_health(heap) == TAGHEAP_DAMAGED) {
        waiting_fault = TAGHEAP_DAMAGED;
        suspect = (tagheap_block_info){NULL, 0, 0, false};
    }
    /*% loop invariant budget <= SIZE_MAX && (running(heap) ==> 0 < next_slice.block);
        loop assigns budget, SLICE_STATE;
        loop variant budget; */
    while (is_running(heap) && next_slice.block < end_of(heap)) {
        if (budget == 0 || waiting_fault != TAGHEAP_OK)
            return 0;
        budget -= lesser(check_one(heap, next_slice.block, budget), budget);
    }
    return budget != 0 ? budget : 1;
}

EXPORT(PORT(check_slice)) tagheap_status PORT(check_slice)(size_t words)
{
    if (!enter(PORT_CALLER)) {
        finish(TAGHEAP_REENTERED, NO_CHANGE, NULL, PORT_CALLER);
        return TAGHEAP_REENTERED;
    }
    bool has_arrived = next_slice.heap == NULL;
    const tagheap_bank *bank = &home;
    //% ghost int64_t k = (int64_t)others;
    /*% loop invariant is_at(bank, k);
        loop assigns bank, k, has_arrived, words, SLICE_STATE;
        loop variant k; */
    for (; bank != NULL; bank = next_bank(bank) /*% ghost (k--) */) {
        has_arrived = has_arrived || next_slice.heap == &bank->heap;
        if (has_arrived && (words = check_bank(&bank->heap, words)) == 0)
            break;
    }
    if (bank == NULL)
        next_slice.heap = NULL;
    tagheap_status status = waiting_fault;
    finish(TAGHEAP_OK, NO_CHANGE, NULL, PORT_CALLER);
    return status;
}

#endif
