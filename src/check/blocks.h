/* Checks the blocks, the fences and the live map. spec/lemmas/survey.acsl explains the ghost
 * calls. */
#ifndef TAGHEAP_CHECK_BLOCKS_H
#define TAGHEAP_CHECK_BLOCKS_H

#include "../blocks/read.h"
#include "verdict.h"

/* The live map must have no bit set from `from` up to `to`. */
/*@ requires described(heap) && from <= to <= 32 * LIVE_MAP_WORDS(heap->end);
    assigns \nothing;
    ensures located: \result.index < REGION_WORDS(heap->end);
    ensures sound: PASSED ==> unmarked(heap->words, heap->end, from, to);
    ensures complete: intact(heap) && (\forall integer b; from <= b < to ==> live[b] == 0) ==>
      PASSED; */
static OWN_SECTION verdict check_unmarked(const tagheap *heap, units from, units to)
{
    units marked = next_marked(heap, from, to);
    return marked < to ? judge(TAGHEAP_BAD_LIVE_MAP, LIVE_MAP(end_of(heap)) + marked / 32)
                       : judge(TAGHEAP_OK, 0);
}

/*@ requires described(heap) && heap->first <= block < heap->end;
    requires heap->words[HEADER(block)] == size + size + is_free && is_free <= 1;
    assigns \nothing;
    ensures located: \result.index < REGION_WORDS(heap->end);
    ensures sound: PASSED ==>
      reads_as_block(heap, block, size, is_free) && (after_free == 0 || is_free == 0);
    ensures complete: following_blocks(heap, block, after_free) ==> PASSED; */
static OWN_SECTION verdict check_block(const tagheap *heap, units block, units size, bool is_free,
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

/*@ requires described(heap) && (GIVEN ==> intact(heap));
    requires fences_stored(heap->words, heap->first, heap->end);
    requires unmarked(heap->words, heap->end, 0, heap->first);
    requires unmarked(heap->words, heap->end, heap->end, 32 * LIVE_MAP_WORDS(heap->end));
    assigns BLOCK_MODEL;
    ensures located: \result.index < REGION_WORDS(heap->end);
    ensures sound: PASSED ==> blocks_correct(heap) && AT_REST;
    ensures counted: PASSED ==> COUNTS_BLOCKS(\result);
    ensures complete: GIVEN ==> PASSED && intact(heap) && same_blocks{Pre, Post}; */
static OWN_SECTION verdict check_blocks(const tagheap *heap)
{
    size_t live_blocks = 0;
    size_t free_blocks = 0;
    size_t used_words = 0;
    bool after_free = false;
    units block = first_of(heap);
    //@ ghost begin_blocks(heap);
    /*@ loop invariant walked: blocks_walked(heap, block, after_free);
        loop invariant kept: GIVEN ==> same_blocks{Pre, Here};
        loop invariant small: live_blocks + free_blocks <= block &&
          used_words <= UNIT_WORDS * block;
        loop invariant counted: live_blocks == SO_FAR(live_count, block) &&
          free_blocks == SO_FAR(spare_count, block) &&
          used_words == UNIT_WORDS * SO_FAR(live_sum, block) - 2 * live_blocks;
        loop assigns block, live_blocks, free_blocks, used_words, after_free, BLOCK_MODEL;
        loop variant heap->end - block; */
    /*% loop invariant 0 < block <= heap->end;
        loop invariant live_blocks + free_blocks <= block && used_words <= UNIT_WORDS * block;
        loop assigns block, live_blocks, free_blocks, used_words, after_free;
        loop variant heap->end - block; */
    while (block < end_of(heap)) {
        word tag = header_of(heap, block);
        units size = tag / 2;
        bool is_free = tag % 2 != 0;
        verdict found = check_block(heap, block, size, is_free, after_free);
        if (found.status != TAGHEAP_OK)
            return found;
        //@ ghost pass_block(heap, block, size, is_free, after_free);
        live_blocks += is_free ? 0 : 1;
        free_blocks += is_free ? 1 : 0;
        used_words += is_free ? 0 : USABLE_WORDS(size);
        after_free = is_free;
        block += size;
    }
    //@ ghost end_blocks(heap, after_free);
    //@ assert live_map_stored(heap->words, heap->end, 32 * LIVE_MAP_WORDS(heap->end));
    verdict counted = {TAGHEAP_OK, 0, live_blocks, free_blocks, used_words};
    return counted;
}

/* The fences, and the parts of the live map that lie beyond them. */
/*@ requires described(heap);
    assigns \nothing;
    ensures located: \result.index < REGION_WORDS(heap->end);
    ensures sound: PASSED ==> fences_stored(heap->words, heap->first, heap->end) &&
      unmarked(heap->words, heap->end, 0, heap->first) &&
      unmarked(heap->words, heap->end, heap->end, 32 * LIVE_MAP_WORDS(heap->end));
    ensures complete: intact(heap) ==> PASSED; */
static OWN_SECTION verdict check_edges(const tagheap *heap)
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

#endif
