/* tagheap_check. */
#ifndef TAGHEAP_CHECK_CHECK_H
#define TAGHEAP_CHECK_CHECK_H

#include "blocks.h"
#include "lists.h"

/*@ requires described(heap) && live_blocks + free_blocks <= heap->end;
    requires used_words <= UNIT_WORDS * heap->end;
    assigns \nothing;
    ensures \result != 0 <==> heap->live_blocks == live_blocks && heap->used_words == used_words &&
      heap->free_words == BLOCK_WORDS - used_words - 2 * (live_blocks + free_blocks) &&
      history_in_range(heap) && history_noted(heap); */
static OWN_SECTION bool counters_agree(const tagheap *heap, size_t live_blocks, size_t free_blocks,
                                       size_t used_words)
{
    int32_t words = (int32_t)(UNIT_WORDS * (end_of(heap) - first_of(heap)));
    int32_t tag_words = (int32_t)(2 * (live_blocks + free_blocks));
    return heap->live_blocks == (int32_t)live_blocks && heap->used_words == (int32_t)used_words &&
           heap->free_words == words - (int32_t)used_words - tag_words &&
           heap->used_words <= heap->peak_words && heap->peak_words <= words &&
           heap->least_free_words >= 0 && heap->least_free_words <= heap->free_words &&
           heap->failed >= 0;
}

/* The counters come last. A call that stops the heap may leave them behind, and a block unlisted,
 * and those must not hide the damage that it met. */
/*@ requires described(heap) && (GIVEN ==> intact(heap));
    assigns BLOCK_MODEL, LIST_MODEL, PENDING;
    ensures located: \result.index < REGION_WORDS(heap->end);
    ensures sound: PASSED ==> intact(heap);
    ensures complete: GIVEN ==> PASSED && same_blocks{Pre, Post}; */
static OWN_SECTION verdict check_heap(const tagheap *heap)
{
    verdict found = check_edges(heap);
    if (found.status != TAGHEAP_OK)
        return found;
    verdict blocks = check_blocks(heap);
    if (blocks.status != TAGHEAP_OK)
        return blocks;
    found = check_class_map(heap);
    if (found.status == TAGHEAP_OK)
        found = check_lists(heap, blocks.free_blocks);
    if (found.status != TAGHEAP_OK)
        return found;
    if (!counters_agree(heap, blocks.live_blocks, blocks.free_blocks, blocks.used_words))
        return judge(TAGHEAP_BAD_COUNTER, 0);
    return judge(is_running(heap) ? TAGHEAP_OK : TAGHEAP_DAMAGED, 0);
}

/*@ requires any_bytes: heap == \null || (\valid(heap) && (fields_agree(heap) ==> described(heap)));
    requires fault_offset == \null || has_room_for_an_offset(heap, fault_offset);
    requires mode: GIVEN ==> intact(heap);
    assigns *fault_offset, BLOCK_MODEL, LIST_MODEL, PENDING;
    ensures sound: \result == TAGHEAP_OK ==> intact(heap);
    ensures complete: GIVEN ==> \result == TAGHEAP_OK;
    ensures kept: GIVEN ==> same_blocks{Pre, Post} && payloads_kept{Pre, Post}(heap->words, 0);
    ensures unusable: !checkable(heap) ==> \result == TAGHEAP_NOT_INITIALISED;
    ensures offset: checkable(heap) && fault_offset != \null ==> *fault_offset < heap->size; */
PUBLIC tagheap_status tagheap_check(const tagheap *heap, size_t *fault_offset)
{
    verdict found = heap != NULL && has_agreeing_fields(heap) ? check_heap(heap)
                                                              : judge(TAGHEAP_NOT_INITIALISED, 0);
    if (fault_offset != NULL)
        *fault_offset = found.index != 0 ? heap->skipped + 4 * found.index : 0;
    return found.status;
}

#endif
