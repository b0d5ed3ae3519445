/* Looking at one heap of a debug build: at one block, at all live ones, or at a slice of it. */
#ifndef TAGHEAP_DEBUG_INSPECT_H
#define TAGHEAP_DEBUG_INSPECT_H

#include "blocks.h"

/*% requires is_heap(heap);
    assigns \nothing; */
INLINE tagheap_block_info describe_block(const tagheap *heap, const void *ptr)
{
    tagheap_block_info none = {0};
    if (ptr != NULL && as_number(ptr) == as_number(suspect.data))
        return suspect;
    units block = block_behind(heap, ptr);
    return block != 0 ? info_of(heap, block) : none;
}

/* The first live block that starts after `after`, which need not be in this heap, and was made after
 * `mark`. With a mark of 0, a block that has lost its serial number counts too. */
/*% requires is_heap(heap);
    assigns \nothing;
    ensures \result.data != \null ==> within(heap, \result.data, \result.size); */
INLINE tagheap_block_info first_live_in(const tagheap *heap, const void *after, word mark)
{
    tagheap_block_info none = {0};
    if (!is_usable(heap))
        return none;
    units block = offset_of(heap->words, after) / UNIT_BYTES;
    block = block < end_of(heap) ? block : 0;
    /*% loop invariant block < heap->end;
        loop assigns block;
        loop variant heap->end - block; */
    while ((block = next_marked(heap, block + 1, end_of(heap))) < end_of(heap)) {
        tagheap_block_info info = info_of(heap, block);
        if (mark == 0 || info.serial > mark)
            return info;
    }
    return none;
}

/* Checks a block, or as much of a free one as `budget` allows. Returns the words that it counts as
 * read, and moves next_slice on. */
/*% requires sound(heap) && 0 < block < heap->end && 0 < budget;
    assigns next_slice, waiting_fault, suspect;
    ensures 0 < \result && 0 < next_slice.block; */
OUT_OF_LINE size_t check_one(const tagheap *heap, units block, size_t budget)
{
    bool is_live = marked_live(heap, block);
    units size = tagged_size(heap, block, is_live ? 0 : 1);
    tagheap_status status = is_live ? check_live_block(heap, block) : TAGHEAP_OK;
    if (!is_live && (size == 0 || !is_led_to(heap, block) ||
                     !points_back(heap, FORWARD_LINK(block), forward_link(heap, block))))
        status = size == 0 ? TAGHEAP_BAD_HEADER : TAGHEAP_BAD_LINK;
    next_slice.block = size != 0 ? block + size : end_of(heap);
    if (status != TAGHEAP_OK) {
        suspect = info_of(heap, block);
        waiting_fault = is_live ? blame(heap, block) : status;
    }
    size_t from = next_slice.index > after_links(block) ? next_slice.index : after_links(block);
    if (status != TAGHEAP_OK || is_live || from >= FOOTER_BEFORE(block + size))
        return 2 * record_words();
    size_t count = lesser(FOOTER_BEFORE(block + size) - from, budget);
    check_free_words(heap, block, from, from + count);
    next_slice.index = from + count;
    if (from + count < FOOTER_BEFORE(block + size))
        next_slice.block = block;
    return count;
}

/* Goes on in one heap, unless the last slice ended in another. Returns what is left of the budget,
 * which is 0 unless this heap is done. The next slice then starts in whichever heap comes next. */
/*% requires is_heap(heap);
    assigns next_slice, waiting_fault, suspect; */
INLINE size_t check_slice_of(const tagheap *heap, size_t budget)
{
    budget = lesser(budget, SIZE_MAX); /* which tells WP its range */
    if (next_slice.heap != NULL && next_slice.heap != heap)
        return budget != 0 ? budget : 1;
    if (next_slice.heap == NULL || next_slice.block == 0) {
        next_slice.heap = heap;
        next_slice.block = is_usable(heap) ? first_of(heap) : 0;
        next_slice.index = 0;
    }
    if (tagheap_health(heap) == TAGHEAP_DAMAGED) {
        waiting_fault = TAGHEAP_DAMAGED;
        suspect = (tagheap_block_info){0};
    }
    /*% loop invariant budget <= SIZE_MAX && (running(heap) ==> 0 < next_slice.block);
        loop assigns budget, next_slice, waiting_fault, suspect;
        loop variant budget; */
    while (is_running(heap) && next_slice.block < end_of(heap)) {
        if (budget == 0 || waiting_fault != TAGHEAP_OK)
            return 0;
        budget -= lesser(check_one(heap, next_slice.block, budget), budget);
    }
    restart_slices();
    return budget != 0 ? budget : 1;
}

/*% assigns \nothing; */
INLINE tagheap_status fault_in_slice(void)
{
    return waiting_fault;
}

#endif
