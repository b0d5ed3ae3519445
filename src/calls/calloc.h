/* tagheap_calloc. */
#ifndef TAGHEAP_CALLS_CALLOC_H
#define TAGHEAP_CALLS_CALLOC_H

#include "alloc.h"

/*@ requires intact(heap) && IS_LIVE(block);
    assigns REGION;
    ensures intact: intact(heap);
    ensures zeroed: zeroed(heap->words, block);
    ensures payloads: payloads_kept{Pre, Post}(heap->words, block); */
INLINE void zero_payload(tagheap *heap, units block)
{
    units size = size_of(heap, block);
    UNPOISON_WORDS(heap, PAYLOAD(block), USABLE_WORDS(size));
    zero_words(heap->words, PAYLOAD(block), USABLE_WORDS(size));
    POISON_WORDS(heap, PAYLOAD(block), USABLE_WORDS(size));
    //@ ghost conclude_consistent(heap);
}

/*@ requires valid_heap(heap);
    assigns HEAP_STATE;
    ensures valid: valid_heap(heap);
    ensures result: \result != \null ==>
      count * size != 0 && hands_out(heap, \result, count * size);
    ensures choice: \result != \null ==>
      chosen{Pre}(heap->policy, units_for(count * size), block_at(heap, \result));
    ensures effect: \result != \null ==>
      allocated{Pre, Post}(heap, block_at(heap, \result), units_for(count * size));
    ensures complete: \result == \null && usable(heap) && count * size != 0 ==>
      may_refuse{Pre}(heap->policy, units_for(count * size));
    ensures overflow: count * size >= SIZE_MAX ==> \result == \null;
    ensures zeroed: \result != \null ==> zeroed(heap->words, block_at(heap, \result));
    ensures failure: \result == \null && usable(heap) ==> untouched{Pre, Post}(heap);
    ensures counted: usable(heap) ==>
      records{Pre, Post}(heap, \result != \null ? 1 : 0, \result == \null &&
        count * size != 0 ? 1 : 0); */
PUBLIC void *tagheap_calloc(tagheap *heap, size_t count, size_t size)
{
    size_t bytes = capped_product(count, size);
    void *ptr = tagheap_alloc(heap, bytes);
    if (ptr != NULL) {
        zero_payload(heap, block_of(heap, ptr));
        UNPOISON(ptr, bytes);
    }
    return ptr;
}

#endif
