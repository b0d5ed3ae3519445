/* tagheap_alloc. */
#ifndef TAGHEAP_CALLS_ALLOC_H
#define TAGHEAP_CALLS_ALLOC_H

#include "../blocks/cut.h"
#include "../fit/policy.h"
#include "pointers.h"

/* Ends every request: counts it, and turns its block, or 0, into the result. */
/*@ requires settled(heap) && (block == 0 ? intact(heap) : IS_LIVE(block)) && 0 <= is_new <= 1;
    assigns HISTORY;
    ensures intact: intact(heap);
    ensures result: block == 0 ? \result == \null : \result != \null &&
      block_at(heap, \result) == block && hands_out(heap, \result, USABLE_BYTES(live[block]));
    ensures counted: records{Pre, Post}(heap, block != 0 ? is_new : 0, block == 0 ? 1 : 0); */
INLINE void *hand_over(tagheap *heap, units block, size_t size, int32_t is_new)
{
    (void)size;
    if (RARELY(block == 0)) {
        if (heap->running != 0 && heap->failed < PTRDIFF_MAX)
            heap->failed++;
        return NULL;
    }
    if (heap->used_words > heap->peak_words)
        heap->peak_words = heap->used_words;
    if (heap->free_words < heap->least_free_words)
        heap->least_free_words = heap->free_words;
    heap->allocations = plus(heap->allocations, is_new);
    UNPOISON(payload_of(heap, block), size);
    return payload_of(heap, block);
}

/*@ requires valid_heap(heap);
    assigns HEAP_STATE;
    ensures valid: valid_heap(heap);
    ensures result: \result != \null ==> size != 0 && hands_out(heap, \result, size);
    ensures choice: \result != \null ==>
      chosen{Pre}(heap->policy, units_for(size), block_at(heap, \result));
    ensures effect: \result != \null ==>
      allocated{Pre, Post}(heap, block_at(heap, \result), units_for(size));
    ensures complete: \result == \null && usable(heap) && size != 0 ==>
      may_refuse{Pre}(heap->policy, units_for(size));
    ensures failure: \result == \null && usable(heap) ==> untouched{Pre, Post}(heap);
    ensures counted: usable(heap) ==>
      records{Pre, Post}(heap, \result != \null ? 1 : 0, \result == \null && size != 0 ? 1 : 0); */
PUBLIC void *tagheap_alloc(tagheap *restrict heap, size_t size)
{
    if (!is_running(heap) || size == 0)
        return NULL;
    size_t link = could_hold(heap, size) ? find_fit(heap, units_needed(size)) : 0;
    units block = link != 0 ? carve(heap, link, units_needed(size)) : 0;
    //@ assert block == 0 ==> untouched{Pre, Here}(heap);
    return hand_over(heap, block, size, 1);
}

#endif
