/* In a debug build, all of a free block but its tags and links holds one pattern, or the record of a
 * block that was freed there. */
#ifndef TAGHEAP_DEBUG_FREE_SPACE_H
#define TAGHEAP_DEBUG_FREE_SPACE_H

#include "patterns.h"
#include "record.h"

/* Where the check in slices goes on: a block, and a word if that is part of the way through it. */
TAGHEAP_DATA static struct {
    const tagheap *heap;
    units block;
    size_t index;
} next_slice;

/* A fault that waits for the call to end, and its block, which may be gone by then. That is kept
 * until the hook has returned. */
TAGHEAP_DATA static tagheap_status waiting_fault;
TAGHEAP_DATA static tagheap_block_info suspect;

/* The free block that the latest request has checked already. */
TAGHEAP_DATA static const void *checked_block;

/*% requires block < MAX_UNITS && UNIT_BYTES * block <= TAGHEAP_MAX_REGION;
    assigns \nothing;
    ensures \result == PAYLOAD(block) + 2; */
INLINE size_t after_links(units block)
{
    return FORWARD_LINK(block) + 1;
}

/* A free block has just formed. Gives the pattern to its part of the words `from` up to `to`. */
/*% requires sound(heap);
    assigns REGION, next_slice;
    ensures stopped: stays_stopped{Pre, Post}(heap); */
OUT_OF_LINE void fill_free_block(const tagheap *heap, units block, size_t from, size_t to)
{
    units size = block != 0 && is_running(heap) ? free_size(heap, block) : 0;
    if (size == 0)
        return;
    if (next_slice.heap == heap && block < next_slice.block && next_slice.block < block + size)
        next_slice.block = block;
    from = from > after_links(block) ? from : after_links(block);
    to = lesser(to, FOOTER_BEFORE(block + size));
    if (from < to)
        fill_words(heap, from, to, free_pattern);
}

/* The heap has started, or has grown from `old_end`. */
/*% requires is_heap(heap);
    assigns REGION, next_slice; */
OUT_OF_LINE void fill_new_space(const tagheap *heap, int32_t old_end)
{
    if (!is_running(heap))
        return;
    size_t from = old_end > 0 && old_end <= heap->end ? FOOTER_BEFORE((units)old_end) : 0;
    fill_free_block(heap, end_of(heap) - free_before(heap, end_of(heap)), from, SIZE_MAX);
}

/* The freed block whose record takes in the word at `index`, or 0. */
/*% requires sound(heap) && index < LIVE_MAP(heap->end);
    assigns \nothing;
    ensures \result != 0 ==> holds_record(heap, PAYLOAD(\result)) && index < PAYLOAD(\result) + record_length; */
OUT_OF_LINE units record_around(const tagheap *heap, size_t index)
{
    /*% loop invariant record_size <= back;
        loop assigns back;
        loop variant record_length - back; */
    for (size_t back = record_size; back < record_words() && back < index; back++)
        if ((index - back) % UNIT_WORDS == 0 &&
            front_record(heap, (index - back) / UNIT_WORDS, false).lead != 0)
            return (index - back) / UNIT_WORDS;
    return 0;
}

/* Blames the block that last held the word at `index` of a free block, if its record is left. */
/*% requires sound(heap) && 0 < block < heap->end && PAYLOAD(block) <= index < LIVE_MAP(heap->end);
    assigns suspect, waiting_fault; */
OUT_OF_LINE void blame_write(const tagheap *heap, units block, size_t index)
{
    units freed = index / UNIT_WORDS;
    tagheap_block_record record = {0, 0, 0};
    /*% loop invariant block <= freed + 1 && freed <= index / UNIT_WORDS;
        loop invariant record.lead == 0;
        loop assigns freed, record;
        loop variant freed; */
    while (freed >= block && (record = front_record(heap, freed, false)).lead == 0)
        freed--;
    tagheap_block_info unknown = {.data = pointer_to(heap->words, index)};
    bool held_it = record.lead != 0 && 4 * (index - PAYLOAD(freed)) <= record.lead + record.size;
    suspect = held_it ? info_of(heap, freed) : unknown;
    waiting_fault = TAGHEAP_WRITE_AFTER_FREE;
}

/* Checks the words `from` up to `to` of a free block. */
/*% requires sound(heap) && 0 < block < heap->end && PAYLOAD(block) <= from && to <= LIVE_MAP(heap->end);
    assigns suspect, waiting_fault; */
OUT_OF_LINE void check_free_words(const tagheap *heap, units block, size_t from, size_t to)
{
    /*% loop invariant from <= i;
        loop assigns i;
        loop variant to - i; */
    for (size_t i = from; i < to; i++) {
        if (heap->words[i] == free_pattern)
            continue;
        units freed = record_around(heap, i);
        if (freed == 0) {
            blame_write(heap, block, i);
            return;
        }
        i = PAYLOAD(freed) + record_words() - 1;
    }
}

/* Checks what a request would cut from a free block, with the place for the tags and links of the
 * rest, unless that has been done. Returns the word after those, or 0 if there is no such block. */
/*% requires sound(heap) && 0 < need < MAX_UNITS;
    assigns suspect, waiting_fault, checked_block;
    ensures \result <= LIVE_MAP(heap->end); */
OUT_OF_LINE size_t check_start_of_free_block(const tagheap *heap, units block, units need)
{
    units size = block != 0 ? free_size(heap, block) : 0;
    if (size == 0)
        return 0;
    size_t stop = need < size ? after_links(block + need) : SIZE_MAX;
    stop = lesser(stop, FOOTER_BEFORE(block + size));
    if (as_number(checked_block) != as_number(payload_of(heap, block)))
        check_free_words(heap, block, after_links(block), stop);
    checked_block = payload_of(heap, block);
    return stop;
}

/* The tags and links of the rest must not leave half a record behind. */
/*% requires sound(heap) && running(heap) && 0 < need < MAX_UNITS;
    assigns REGION, suspect, waiting_fault, checked_block; */
INLINE void prepare_to_cut(const tagheap *heap, units block, units need)
{
    size_t stop = check_start_of_free_block(heap, block, need);
    units cut = stop != 0 ? record_around(heap, stop - 1) : 0;
    if (cut != 0 && cut >= block)
        fill_words(heap, PAYLOAD(cut) + record_size, PAYLOAD(cut) + record_words(), free_pattern);
}

/*% assigns suspect; */
INLINE void forget_suspect(void)
{
    suspect.data = NULL;
}

/*% assigns next_slice; */
INLINE void restart_slices(void)
{
    next_slice.heap = NULL;
}

#endif
