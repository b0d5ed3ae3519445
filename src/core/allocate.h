/* tagheap_alloc and tagheap_calloc. */
#ifndef TAGHEAP_ALLOCATE_H
#define TAGHEAP_ALLOCATE_H

#include "blocks.h"
#include "fit.h"
#include "pointers.h"

/*@ requires intact(heap) && has_class(heap, need) && heap->policy == TAGHEAP_FIRST_FIT;
    ALLOCATES; */
OUT_OF_LINE units allocate_ordered(tagheap *restrict heap, units need)
{
    units block = first_fit(heap, need);
    if (block != 0)
        carve(heap, block, need, true);
    return block;
}

/*@ requires intact(heap) && has_class(heap, need) && heap->policy != TAGHEAP_FIRST_FIT;
    ALLOCATES; */
OUT_OF_LINE units allocate_unordered(tagheap *restrict heap, units need)
{
    units block = heap->policy == TAGHEAP_SEGREGATED_FIT ? segregated_fit(heap, need)
                  : heap->policy == TAGHEAP_BEST_FIT     ? best_fit(heap, need)
                                                         : worst_fit(heap, need);
    if (block != 0)
        carve(heap, block, need, false);
    return block;
}

/* Segregated fit of a small request: the head of any class from its own up fits. */
/*@ requires intact(heap) && MIN_UNITS <= need < EXACT_CLASSES;
    requires heap->policy == TAGHEAP_SEGREGATED_FIT;
    ALLOCATES; */
OUT_OF_LINE units split_head(tagheap *restrict heap, units need)
{
    //@ ghost classes_ascend(need);
    size_t size_class = next_class(heap, need);
    if (size_class == 0)
        return 0;
    units block = first_on_list(heap, size_class);
    units size = size_class < EXACT_CLASSES ? size_class : size_of(heap, block);
    //@ assert size == spare[block] && !IS_FREE(block + size);
    //@ assert chosen(TAGHEAP_SEGREGATED_FIT, need, block);
    detach(heap, block, 0, size_class);
    settle(heap, block, size, need, false, 0);
    return block;
}

/*@ requires intact(heap) && MIN_UNITS <= need < EXACT_CLASSES;
    requires heap->policy == TAGHEAP_SEGREGATED_FIT;
    ALLOCATES; */
INLINE units allocate_small(tagheap *heap, units need)
{
    units block = first_on_list(heap, need);
    if (block == 0)
        return split_head(heap, need);
    //@ assert spare[block] == need && chosen(TAGHEAP_SEGREGATED_FIT, need, block);
    detach(heap, block, 0, need);
    mark_live(heap, block, need);
    return block;
}

/*@ requires intact(heap) && MIN_UNITS <= need;
    ALLOCATES; */
INLINE units allocate(tagheap *heap, units need)
{
    if (need < EXACT_CLASSES && heap->policy == TAGHEAP_SEGREGATED_FIT)
        return allocate_small(heap, need);
    if (need > end_of(heap))
        return 0;
    //@ ghost classes_ascend(need);
    //@ assert need <= heap->max_size / UNIT_BYTES && has_class(heap, need);
    return is_ordered(heap) ? allocate_ordered(heap, need) : allocate_unordered(heap, need);
}

/*@ requires intact(heap);
    assigns heap->failed;
    ensures intact(heap) && counts_failure{Pre, Post}(heap, 1) && \result == \null; */
INLINE void *refuse(tagheap *heap)
{
    if (heap->failed < PTRDIFF_MAX)
        heap->failed++;
    return NULL;
}

/*@ MAY_ALLOCATE;
    ACTS_AS_ALLOC(\true, size); */
void *tagheap_alloc(tagheap *restrict heap, size_t size)
{
    if (!is_usable(heap) || size == 0)
        return NULL;
    units block = size <= TAGHEAP_MAX_REGION ? allocate(heap, units_needed(size)) : 0;
    if (block == 0)
        return refuse(heap);
    UNPOISON(payload_of(heap, block), size);
    return payload_of(heap, block);
}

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

/* The product, or SIZE_MAX if it overflows. No heap can give that much. */
/*@ assigns \nothing;
    ensures \result == LESSER(count * size, SIZE_MAX); */
INLINE size_t capped_product(size_t count, size_t size)
{
    if (size == 0)
        return 0;
    size_t most = SIZE_MAX / size;
    //@ assert most * size <= SIZE_MAX < most * size + size;
    return count > most ? SIZE_MAX : count * size;
}

/*@ MAY_ALLOCATE;
    ACTS_AS_ALLOC(\true, LESSER(count * size, SIZE_MAX));
    ensures overflow: count * size >= SIZE_MAX ==> \result == \null;
    ensures zeroed: \result != \null ==> zeroed(heap->words, block_at(heap, \result)); */
void *tagheap_calloc(tagheap *heap, size_t count, size_t size)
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
