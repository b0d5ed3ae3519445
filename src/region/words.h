/* Reading and writing single words of the region: tags, links and heads. */
#ifndef TAGHEAP_REGION_WORDS_H
#define TAGHEAP_REGION_WORDS_H

#include "handle.h"
#include "poison.h"

/*@ requires \valid_read(at);
    assigns \nothing;
    ensures \result == *at; */
TOUCHES_POISON word load(const word *at)
{
    return *(const MAYBE_POISONED word *)at;
}

/*@ requires \valid(at);
    assigns *at;
    ensures *at == value; */
TOUCHES_POISON void store(word *at, word value)
{
    *(MAYBE_POISONED word *)at = value;
}

/* Going through this pointer lets compilers fold a tag's or link's place into the address. */
/*@ requires described(heap) && block <= heap->end;
    assigns \nothing;
    ensures \result == heap->words + PAYLOAD(block); */
INLINE word *start_of(const tagheap *heap, units block)
{
    return heap->words + PAYLOAD(block);
}

/*@ requires described(heap) && 0 < block <= heap->end;
    assigns \nothing;
    ensures \result == heap->words[HEADER(block)]; */
INLINE word header_of(const tagheap *heap, units block)
{
    return load(start_of(heap, block) - 1);
}

/*@ requires described(heap) && 0 < block <= heap->end;
    assigns \nothing;
    ensures \result == heap->words[FOOTER_BEFORE(block)]; */
INLINE word footer_before(const tagheap *heap, units block)
{
    return load(start_of(heap, block) - 2);
}

/*@ requires described(heap) && block < heap->end;
    assigns \nothing;
    ensures \result == heap->words[BACK_LINK(block)]; */
INLINE size_t back_link(const tagheap *heap, units block)
{
    return load(start_of(heap, block));
}

/*@ requires described(heap) && block < heap->end;
    assigns \nothing;
    ensures \result == heap->words[FORWARD_LINK(block)]; */
INLINE units forward_link(const tagheap *heap, units block)
{
    return load(start_of(heap, block) + 1);
}

/*@ requires described(heap) && size_class < MAX_CLASSES;
    assigns \nothing;
    ensures \result == heap->words[HEADS + size_class]; */
INLINE units head_link(const tagheap *heap, size_t size_class)
{
    return load(heap->words + HEADS + size_class);
}

/*@ requires described(heap) && 0 < block && 0 < size && block + size <= heap->end;
    assigns heap->words[HEADER(block)], heap->words[FOOTER_BEFORE(block + size)];
    ensures heap->words[HEADER(block)] == size + size + (is_free ? 1 : 0);
    ensures heap->words[FOOTER_BEFORE(block + size)] == size + size + (is_free ? 1 : 0); */
INLINE void write_tags(const tagheap *heap, units block, units size, bool is_free)
{
    word tag = (word)(2 * size + (is_free ? 1 : 0));
    store(start_of(heap, block) - 1, tag);
    store(start_of(heap, block + size) - 2, tag);
}

/*@ requires described(heap) && block < heap->end;
    assigns \nothing;
    ensures \result != \null && \result == (void *)(heap->words + PAYLOAD(block));
    ensures points_to(heap, \result, block) && block_at(heap, \result) == block;
    ensures address(\result) % UNIT_BYTES == 0; */
INLINE void *payload_of(const tagheap *heap, units block)
{
    return pointer_to(heap->words, PAYLOAD(block));
}

#endif
