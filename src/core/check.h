/* tagheap_check. It walks the blocks first; once they are known to be right, a link can be
 * validated in constant time. spec/survey.acsl explains the ghost calls. */
#ifndef TAGHEAP_CHECK_H
#define TAGHEAP_CHECK_H

#include "read.h"
#include "sizes.h"

/* A status, the word that shows it (or 0), and how many list entries were passed on the way. */
typedef struct {
    tagheap_status status;
    size_t index;
    size_t passed;
} verdict;

/*@ assigns \nothing;
    ensures \result.status == status && \result.index == index; */
INLINE verdict judge(tagheap_status status, size_t index)
{
    verdict result = {status, index, 0};
    return result;
}

/* The live map must have no bit set from `from` up to `to`. */
/*@ requires described(heap) && to <= 32 * LIVE_MAP_WORDS(heap->end);
    assigns \nothing;
    ensures located: \result.index < REGION_WORDS(heap->end);
    ensures sound: PASSED ==> unmarked(heap->words, heap->end, from, to);
    ensures complete: intact(heap) && (\forall integer b; from <= b < to ==> live[b] == 0) ==>
      PASSED; */
static verdict check_unmarked(const tagheap *heap, units from, units to)
{
    /*@ loop invariant \at(from, Pre) <= from;
        loop invariant unmarked(heap->words, heap->end, \at(from, Pre), LESSER(from, to));
        loop assigns from;
        loop variant to - from; */
    for (; from < to; from += 32 - from % 32) {
        size_t index = LIVE_MAP(end_of(heap)) + from / 32;
        word bits = bits_from(load(heap->words + index), from % 32);
        size_t clear = bits != 0 ? lowest_bit(bits) : 32;
        //@ assert bits != 0 ==> bit_position(from + clear, from / 32, from % 32 + clear);
        if (bits != 0 && from + clear < to)
            return judge(TAGHEAP_BAD_LIVE_MAP, index);
    }
    return judge(TAGHEAP_OK, 0);
}

/*@ requires described(heap) && heap->first <= block < heap->end;
    requires heap->words[HEADER(block)] == size + size + is_free && is_free <= 1;
    assigns \nothing;
    ensures located: \result.index < REGION_WORDS(heap->end);
    ensures sound: PASSED ==>
      reads_as_block(heap, block, size, is_free) && (after_free == 0 || is_free == 0);
    ensures complete: following_blocks(heap, block, after_free) ==> PASSED; */
static verdict check_block(const tagheap *heap, units block, units size, bool is_free,
                           bool after_free)
{
    /*@ assert following_blocks(heap, block, after_free) ==>
          size == span[block] && is_free == COUNTED(spare[block]); */
    if (size < MIN_UNITS || size > end_of(heap) - block)
        return judge(TAGHEAP_BAD_HEADER, HEADER(block));
    if (footer_before(heap, block + size) != header_of(heap, block))
        return judge(TAGHEAP_BAD_FOOTER, FOOTER_BEFORE(block + size));
    if (is_free && after_free)
        return judge(TAGHEAP_UNMERGED, HEADER(block));
    if (marked_live(heap, block) == is_free)
        return judge(TAGHEAP_BAD_LIVE_MAP, LIVE_MAP(end_of(heap)) + block / 32);
    return check_unmarked(heap, block + 1, block + size);
}

/*@ requires \valid_read(heap);
    requires blocks <= MAX_UNITS && live_blocks <= MAX_UNITS && used_words <= INT32_MAX;
    assigns \nothing;
    ensures \result != 0 <==> heap->blocks == blocks && heap->live_blocks == live_blocks &&
      heap->used_words == used_words <= heap->peak_words <= TAGHEAP_MAX_REGION / 4 &&
      0 <= heap->failed; */
static bool counters_agree(const tagheap *heap, size_t blocks, size_t live_blocks,
                           size_t used_words)
{
    return heap->blocks == (int32_t)blocks && heap->live_blocks == (int32_t)live_blocks &&
           heap->used_words == (int32_t)used_words && heap->used_words <= heap->peak_words &&
           heap->peak_words <= (int32_t)(TAGHEAP_MAX_REGION / 4) && heap->failed >= 0;
}

/*@ requires described(heap) && (GIVEN ==> intact(heap));
    requires fences_stored(heap->words, heap->first, heap->end);
    requires unmarked(heap->words, heap->end, 0, heap->first);
    requires unmarked(heap->words, heap->end, heap->end, 32 * LIVE_MAP_WORDS(heap->end));
    assigns BLOCK_MODEL;
    ensures located: \result.index < REGION_WORDS(heap->end);
    ensures sound: PASSED ==> blocks_correct(heap) && NO_HOLE && counters_stored(heap);
    ensures complete: GIVEN ==> PASSED && intact(heap); */
static verdict check_blocks(const tagheap *heap)
{
    size_t blocks = 0;
    size_t live_blocks = 0;
    size_t used_words = 0;
    bool after_free = false;
    units block = first_of(heap);
    //@ ghost begin_blocks(heap);
    /*@ loop invariant walked: blocks_walked(heap, block, after_free);
        loop invariant small: live_blocks <= blocks <= block && used_words <= UNIT_WORDS * block;
        loop invariant counted: live_blocks == SO_FAR(live_count, block) &&
          blocks == live_blocks + SO_FAR(spare_count, block) &&
          used_words == UNIT_WORDS * SO_FAR(live_sum, block) - 2 * live_blocks;
        loop assigns block, blocks, live_blocks, used_words, after_free, BLOCK_MODEL;
        loop variant heap->end - block; */
    while (block < end_of(heap)) {
        word tag = header_of(heap, block);
        units size = tag / 2;
        bool is_free = tag % 2 != 0;
        verdict found = check_block(heap, block, size, is_free, after_free);
        if (found.status != TAGHEAP_OK)
            return found;
        //@ ghost pass_block(heap, block, size, is_free, after_free);
        blocks++;
        live_blocks += is_free ? 0 : 1;
        used_words += is_free ? 0 : USABLE_WORDS(size);
        after_free = is_free;
        block += size;
    }
    //@ ghost end_blocks(heap, after_free);
    //@ assert live_map_stored(heap->words, heap->end, 32 * LIVE_MAP_WORDS(heap->end));
    bool agree = counters_agree(heap, blocks, live_blocks, used_words);
    return judge(agree ? TAGHEAP_OK : TAGHEAP_BAD_COUNTER, 0);
}

/* The fences, and the parts of the live map that lie beyond them. */
/*@ requires described(heap);
    assigns \nothing;
    ensures located: \result.index < REGION_WORDS(heap->end);
    ensures sound: PASSED ==> fences_stored(heap->words, heap->first, heap->end) &&
      unmarked(heap->words, heap->end, 0, heap->first) &&
      unmarked(heap->words, heap->end, heap->end, 32 * LIVE_MAP_WORDS(heap->end));
    ensures complete: intact(heap) ==> PASSED; */
static verdict check_edges(const tagheap *heap)
{
    units first = first_of(heap);
    units end = end_of(heap);
    if (footer_before(heap, first) != 0)
        return judge(TAGHEAP_BAD_FENCE, FOOTER_BEFORE(first));
    if (header_of(heap, end) != 0)
        return judge(TAGHEAP_BAD_FENCE, HEADER(end));
    verdict found = check_unmarked(heap, 0, first);
    return found.status != TAGHEAP_OK ? found : check_unmarked(heap, end, 32 * LIVE_MAP_WORDS(end));
}

/*@ requires described(heap);
    assigns \nothing;
    ensures located: \result.index < REGION_WORDS(heap->end);
    ensures sound: PASSED ==> reads_as_class_map(heap->words, heap->classes, MAX_CLASSES);
    ensures complete: intact(heap) ==> PASSED; */
static verdict check_class_map(const tagheap *heap)
{
    /*@ loop invariant size_class <= MAX_CLASSES;
        loop invariant reads_as_class_map(heap->words, heap->classes, size_class);
        loop assigns size_class;
        loop variant MAX_CLASSES - size_class; */
    for (size_t size_class = 0; size_class < MAX_CLASSES; size_class++) {
        //@ assert same(head[size_class], head[size_class]);
        bool in_use = size_class < (size_t)heap->classes && head_link(heap, size_class) != 0;
        if (map_bit(heap, CLASS_MAP, size_class) != in_use)
            return judge(TAGHEAP_BAD_CLASS_MAP, CLASS_MAP + size_class / 32);
    }
    return judge(TAGHEAP_OK, 0);
}

/* One step along a list. A cycle comes back to a block whose back link has already been matched
 * with another, so it needs no test of its own. */
/*@ requires blocks_checked(heap) && size_class < heap->classes && back < heap->end;
    assigns \nothing;
    ensures located: \result.index < REGION_WORDS(heap->end);
    ensures sound: PASSED ==> reads_as_link(heap, size_class, back, block);
    ensures complete: following_list(heap, size_class, back, block) && block != 0 ==> PASSED; */
static verdict check_link(const tagheap *heap, size_t size_class, units back, units block)
{
    if (!starts_free_block(heap, block))
        return judge(TAGHEAP_BAD_LINK, back != 0 ? FORWARD_LINK(back) : HEADS + size_class);
    units size = size_of(heap, block);
    if (back_link(heap, block) != back)
        return judge(TAGHEAP_BAD_BACK_LINK, BACK_LINK(block));
    if (class_of(size) != size_class)
        return judge(TAGHEAP_WRONG_CLASS, HEADER(block));
    if (is_ordered(heap) && block < back)
        return judge(TAGHEAP_BAD_ORDER, FORWARD_LINK(back));
    return judge(TAGHEAP_OK, 0);
}

/*@ requires blocks_checked(heap) && size_class < heap->classes && lists_walked(heap, size_class);
    requires COUNT(pending) <= MAX_UNITS;
    assigns LIST_MODEL, PENDING;
    ensures located: \result.index < REGION_WORDS(heap->end);
    ensures sound: PASSED ==> lists_walked(heap, size_class + 1) &&
      COUNT(pending) == \old(COUNT(pending)) - \result.passed;
    ensures complete: GIVEN ==> PASSED; */
static verdict check_list(const tagheap *heap, size_t size_class)
{
    verdict list = {TAGHEAP_OK, 0, 0};
    units back = 0;
    units block = head_link(heap, size_class);
    //@ ghost begin_list(heap, size_class, block);
    /*@ loop invariant walked: list_walked(heap, size_class, back, block);
        loop invariant counted: COUNT(pending) == \at(COUNT(pending), Pre) - list.passed;
        loop assigns back, block, list.passed, LIST_MODEL, PENDING;
        loop variant COUNT(pending); */
    while (block != 0) {
        verdict found = check_link(heap, size_class, back, block);
        if (found.status != TAGHEAP_OK)
            return found;
        //@ ghost pass_link(heap, size_class, back, block);
        list.passed++;
        back = block;
        block = forward_link(heap, block);
    }
    //@ ghost end_list(heap, size_class, back);
    return list;
}

/* Names a free block that nothing links to. There is none if the missing blocks form a ring. */
/*@ requires blocks_checked(heap);
    assigns \nothing;
    ensures \result < REGION_WORDS(heap->end); */
static size_t find_unlinked(const tagheap *heap)
{
    //@ assert owner[heap->first] == heap->first;
    /*@ loop invariant block == heap->end || IS_BLOCK(block);
        loop assigns block;
        loop variant heap->end - block; */
    for (units block = first_of(heap); block < end_of(heap); block += size_of(heap, block)) {
        //@ ghost next_block_starts(heap->first, heap->end, block);
        //@ ghost classes_ascend(span[block]);
        if (marked_live(heap, block))
            continue;
        units back = back_link(heap, block);
        if (back >= end_of(heap) ||
            block != (back != 0 ? forward_link(heap, back)
                                : head_link(heap, class_of(size_of(heap, block)))))
            return HEADER(block);
    }
    return 0;
}

/*@ requires blocks_checked(heap) && (GIVEN ==> intact(heap));
    assigns LIST_MODEL, PENDING;
    ensures located: \result.index < REGION_WORDS(heap->end);
    ensures sound: PASSED ==> intact(heap);
    ensures complete: GIVEN ==> PASSED; */
static verdict check_lists(const tagheap *heap)
{
    size_t unseen = (size_t)(heap->blocks - heap->live_blocks);
    //@ ghost begin_lists(heap);
    /*@ loop invariant walked: size_class <= heap->classes && lists_walked(heap, size_class);
        loop invariant counted: unseen == COUNT(pending) <= MAX_UNITS;
        loop assigns size_class, unseen, LIST_MODEL, PENDING;
        loop variant heap->classes - size_class; */
    for (size_t size_class = 0; size_class < (size_t)heap->classes; size_class++) {
        verdict found = check_list(heap, size_class);
        if (found.status != TAGHEAP_OK)
            return found;
        unseen -= found.passed;
    }
    //@ ghost end_lists(heap);
    return unseen == 0 ? judge(TAGHEAP_OK, 0) : judge(TAGHEAP_UNLISTED, find_unlinked(heap));
}

/*@ requires described(heap) && (GIVEN ==> intact(heap));
    assigns BLOCK_MODEL, LIST_MODEL, PENDING;
    ensures located: \result.index < REGION_WORDS(heap->end);
    ensures sound: PASSED ==> intact(heap);
    ensures complete: GIVEN ==> PASSED; */
static verdict check_heap(const tagheap *heap)
{
    verdict found = check_edges(heap);
    if (found.status == TAGHEAP_OK)
        found = check_blocks(heap);
    if (found.status == TAGHEAP_OK)
        found = check_class_map(heap);
    if (found.status == TAGHEAP_OK)
        found = check_lists(heap);
    return found;
}

/*@ requires any_bytes: unusable(heap) || described(heap);
    requires fault_offset == \null ||
      (\valid(fault_offset) && (usable(heap) ==> \separated(fault_offset, heap, REGION_SPAN)) &&
       \separated(fault_offset, heap));
    requires mode: GIVEN ==> intact(heap);
    assigns *fault_offset, BLOCK_MODEL, LIST_MODEL, PENDING;
    ensures sound: \result == TAGHEAP_OK ==> intact(heap);
    ensures complete: GIVEN ==> \result == TAGHEAP_OK;
    ensures unusable: !usable(heap) ==> \result == TAGHEAP_NOT_INITIALISED;
    ensures offset: usable(heap) && fault_offset != \null ==> *fault_offset < heap->size; */
tagheap_status tagheap_check(const tagheap *heap, size_t *fault_offset)
{
    verdict found = is_usable(heap) ? check_heap(heap) : judge(TAGHEAP_NOT_INITIALISED, 0);
    if (fault_offset != NULL)
        *fault_offset = found.index != 0 ? heap->skipped + 4 * found.index : 0;
    return found.status;
}

#endif
