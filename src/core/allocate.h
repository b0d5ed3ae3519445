/* tagheap_alloc and tagheap_calloc. */
#ifndef TAGHEAP_ALLOCATE_H
#define TAGHEAP_ALLOCATE_H

#include "blocks.h"
#include "fit.h"
#include "pointers.h"
#include "shortcuts.h"

/*@ requires intact(heap) && MIN_UNITS <= need;
    ALLOCATES; */
INLINE units allocate(tagheap *heap, units need)
{
    if (need > end_of(heap))
        return 0;
    //@ ghost classes_ascend(need);
    //@ assert need <= heap->max_size / UNIT_BYTES && has_class(heap, need);
    if (use_shortcuts() && is_ordered(heap))
        return allocate_ordered(heap, need);
    if (use_shortcuts() && heap->policy == TAGHEAP_SEGREGATED_FIT)
        return allocate_segregated(heap, need);
    return allocate_by_policy(heap, need);
}

#define HAND_OVER(heap, block, size)                                                               \
    (UNPOISON(payload_of(heap, block), size), payload_of(heap, block))

/*@ requires intact(heap);
    assigns heap->failed;
    ensures intact(heap) && counts_failure{Pre, Post}(heap, 1) && \result == \null; */
INLINE void *refuse(tagheap *heap)
{
    if (heap->failed < PTRDIFF_MAX)
        heap->failed++;
    return NULL;
}

/*@ requires intact(heap) && size != 0;
    MAY_ALLOCATE;
    ACTS_AS_ALLOC(\true, size); */
OUT_OF_LINE void *allocate_bytes(tagheap *restrict heap, size_t size)
{
    units block = size <= TAGHEAP_MAX_REGION ? allocate(heap, units_needed(size)) : 0;
    return block != 0 ? HAND_OVER(heap, block, size) : refuse(heap);
}

/*@ requires intact(heap) && 0 < size <= SMALL_BYTES && heap->policy == TAGHEAP_SEGREGATED_FIT;
    MAY_ALLOCATE;
    ACTS_AS_ALLOC(\true, size); */
OUT_OF_LINE void *small_segregated(tagheap *restrict heap, size_t size)
{
    units block = allocate_next_head(heap, units_needed(size));
    return block != 0 ? HAND_OVER(heap, block, size) : refuse(heap);
}

/*@ requires intact(heap) && 0 < size <= SMALL_BYTES && heap->policy == TAGHEAP_FIRST_FIT;
    MAY_ALLOCATE;
    ACTS_AS_ALLOC(\true, size); */
OUT_OF_LINE void *small_ordered(tagheap *restrict heap, size_t size)
{
    units block = allocate_lowest_head(heap, units_needed(size));
    return block != 0 ? HAND_OVER(heap, block, size) : refuse(heap);
}

/*@ MAY_ALLOCATE;
    ACTS_AS_ALLOC(\true, size); */
void *tagheap_alloc(tagheap *restrict heap, size_t size)
{
    if (!is_usable(heap) || size == 0)
        return NULL;
    if (!use_shortcuts() || size > SMALL_BYTES)
        return allocate_bytes(heap, size);
    if (heap->policy != TAGHEAP_SEGREGATED_FIT)
        return is_ordered(heap) ? small_ordered(heap, size) : allocate_bytes(heap, size);
    units need = units_needed(size);
    units block = first_on_list(heap, need);
    if (block == 0)
        return small_segregated(heap, size);
    //@ assert spare[block] == need && chosen(TAGHEAP_SEGREGATED_FIT, need, block);
    detach(heap, block, 0, need);
    mark_live(heap, block, need);
    return HAND_OVER(heap, block, size);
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
