/* Reading and writing single words of the region: tags, links, heads and map bits. These need only
 * a sound handle, so the checker can use them on any bytes. */
#ifndef TAGHEAP_WORDS_H
#define TAGHEAP_WORDS_H

#include "bits.h"
#include "poison.h"
#include "trusted.h"

/*@ requires heap == \null || \valid_read(heap);
    assigns \nothing;
    ensures \result != 0 <==> usable(heap); */
INLINE bool is_usable(const tagheap *heap)
{
    return heap != NULL && heap->end != 0;
}

/*@ requires described(heap);
    assigns \nothing;
    ensures \result == heap->first; */
INLINE units first_of(const tagheap *heap)
{
    return (units)heap->first;
}

/*@ requires described(heap);
    assigns \nothing;
    ensures \result == heap->end; */
INLINE units end_of(const tagheap *heap)
{
    return (units)heap->end;
}

/*@ requires \valid_read(heap);
    assigns \nothing;
    ensures \result == ORDERED(heap); */
INLINE bool is_ordered(const tagheap *heap)
{
    return heap->policy == TAGHEAP_FIRST_FIT;
}

/*@ requires \valid_read(words + index);
    assigns \nothing;
    ensures \result == words[index]; */
TOUCHES_POISON word load(const word *words, size_t index)
{
    return words[index];
}

/*@ requires \valid(words + index);
    assigns words[index];
    ensures words[index] == value; */
TOUCHES_POISON void store(word *words, size_t index, word value)
{
    words[index] = value;
}

/* Zeroes words that the program may not touch. */
/*@ requires \valid(words + (start .. start + count - 1));
    assigns words[start .. start + count - 1];
    ensures \forall integer i; start <= i < start + count ==> words[i] == 0; */
INLINE void wipe(word *words, size_t start, size_t count)
{
    UNPOISON(words + start, 4 * count);
    zero_words(words, start, count);
    POISON(words + start, 4 * count);
}

/*@ requires described(heap) && 0 < block <= heap->end;
    assigns \nothing;
    ensures \result == heap->words[HEADER(block)]; */
INLINE word header_of(const tagheap *heap, units block)
{
    return load(heap->words, HEADER(block));
}

/*@ requires described(heap) && 0 < block <= heap->end;
    assigns \nothing;
    ensures \result == heap->words[FOOTER_BEFORE(block)]; */
INLINE word footer_before(const tagheap *heap, units block)
{
    return load(heap->words, FOOTER_BEFORE(block));
}

/*@ requires described(heap) && block < heap->end;
    assigns \nothing;
    ensures \result == heap->words[BACK_LINK(block)]; */
INLINE units back_link(const tagheap *heap, units block)
{
    return load(heap->words, BACK_LINK(block));
}

/*@ requires described(heap) && block < heap->end;
    assigns \nothing;
    ensures \result == heap->words[FORWARD_LINK(block)]; */
INLINE units forward_link(const tagheap *heap, units block)
{
    return load(heap->words, FORWARD_LINK(block));
}

/*@ requires described(heap) && size_class < heap->classes;
    assigns \nothing;
    ensures \result == heap->words[HEADS + size_class]; */
INLINE units head_link(const tagheap *heap, size_t size_class)
{
    return load(heap->words, HEADS + size_class);
}

/*@ requires described(heap) && 0 < block && 0 < size && block + size <= heap->end;
    assigns heap->words[HEADER(block)], heap->words[FOOTER_BEFORE(block + size)];
    ensures heap->words[HEADER(block)] == size + size + (is_free ? 1 : 0);
    ensures heap->words[FOOTER_BEFORE(block + size)] == size + size + (is_free ? 1 : 0); */
INLINE void write_tags(const tagheap *heap, units block, units size, bool is_free)
{
    word tag = (word)(2 * size + (is_free ? 1 : 0));
    store(heap->words, HEADER(block), tag);
    store(heap->words, FOOTER_BEFORE(block + size), tag);
}

/*@ requires described(heap) && map + index / 32 < REGION_WORDS(heap->end);
    assigns \nothing;
    ensures bit_position(index, index / 32, index % 32);
    ensures \result != 0 <==> bit(heap->words[map + index / 32], index % 32);
    ensures \result <= 1; */
INLINE bool map_bit(const tagheap *heap, size_t map, size_t index)
{
    return has_bit(load(heap->words, map + index / 32), index % 32);
}

/*@ requires described(heap) && map + index / 32 < REGION_WORDS(heap->end);
    assigns heap->words[map + index / 32];
    ensures bit_position(index, index / 32, index % 32);
    ensures \forall integer i; 0 <= i < 32 ==> (bit(heap->words[map + index / 32], i) <==>
      (i == index % 32 ? value != 0 : bit(\old(heap->words[map + index / 32]), i))); */
INLINE void set_map_bit(const tagheap *heap, size_t map, size_t index, bool value)
{
    word bits = load(heap->words, map + index / 32);
    store(heap->words, map + index / 32,
          value ? with_bit(bits, index % 32) : without_bit(bits, index % 32));
}

/*@ requires described(heap) && block < heap->end;
    assigns \nothing;
    ensures bit_position(block, block / 32, block % 32);
    ensures \result != 0 <==> bit(heap->words[LIVE_MAP(heap->end) + block / 32], block % 32);
    ensures \result <= 1; */
INLINE bool marked_live(const tagheap *heap, units block)
{
    return map_bit(heap, LIVE_MAP(end_of(heap)), block);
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
