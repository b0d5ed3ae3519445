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

/*@ requires \valid_read(at);
    assigns \nothing;
    ensures \result == *at; */
TOUCHES_POISON word load(const word *at)
{
    return *at;
}

/*@ requires \valid(at);
    assigns *at;
    ensures *at == value; */
TOUCHES_POISON void store(word *at, word value)
{
    *at = value;
}

/* Zeroes words that may be poisoned. The caller poisons them again. */
/*@ requires \valid(words + (start .. start + count - 1));
    assigns words[start .. start + count - 1];
    ensures \forall integer i; start <= i < start + count ==> words[i] == 0; */
INLINE void wipe(word *words, size_t start, size_t count)
{
    UNPOISON(words + start, 4 * count);
    zero_words(words, start, count);
}

/*@ requires described(heap) && 0 < block <= heap->end;
    assigns \nothing;
    ensures \result == heap->words[HEADER(block)]; */
INLINE word header_of(const tagheap *heap, units block)
{
    return load(HEADER_AT(heap, block));
}

/*@ requires described(heap) && 0 < block <= heap->end;
    assigns \nothing;
    ensures \result == heap->words[FOOTER_BEFORE(block)]; */
INLINE word footer_before(const tagheap *heap, units block)
{
    return load(FOOTER_BEFORE_AT(heap, block));
}

/* The size in the footer before `unit`. The program may have overrun that footer, so this is 0
 * unless a header agrees with it. */
/*@ requires described(heap) && 0 < unit <= heap->end;
    assigns \nothing;
    ensures \let tag = heap->words[FOOTER_BEFORE(unit)];
      \result == (tag / 2 < unit && heap->words[HEADER(unit - tag / 2)] == tag ? tag / 2 : 0); */
INLINE units confirmed_size_before(const tagheap *heap, units unit)
{
    word tag = footer_before(heap, unit);
    units size = tag / 2;
    return size < unit && header_of(heap, unit - size) == tag ? size : 0;
}

/*@ requires described(heap) && block < heap->end;
    assigns \nothing;
    ensures \result == heap->words[BACK_LINK(block)]; */
INLINE units back_link(const tagheap *heap, units block)
{
    return load(BACK_LINK_AT(heap, block));
}

/*@ requires described(heap) && block < heap->end;
    assigns \nothing;
    ensures \result == heap->words[FORWARD_LINK(block)]; */
INLINE units forward_link(const tagheap *heap, units block)
{
    return load(FORWARD_LINK_AT(heap, block));
}

/*@ requires described(heap) && size_class < heap->classes;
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
    store(HEADER_AT(heap, block), tag);
    store(FOOTER_BEFORE_AT(heap, block + size), tag);
}

/*@ requires described(heap) && map + index / 32 < REGION_WORDS(heap->end);
    assigns \nothing;
    ensures bit_position(index, index / 32, index % 32);
    ensures \result != 0 <==> bit(heap->words[map + index / 32], index % 32);
    ensures \result <= 1; */
INLINE bool map_bit(const tagheap *heap, size_t map, size_t index)
{
    return has_bit(load(heap->words + map + index / 32), index % 32);
}

/*@ requires described(heap) && map + index / 32 < REGION_WORDS(heap->end);
    assigns MAP_WORD;
    ensures bit_position(index, index / 32, index % 32);
    ensures \forall integer i; 0 <= i < 32 ==>
      (bit(MAP_WORD, i) <==> i == index % 32 || bit(\old(MAP_WORD), i)); */
INLINE void set_map_bit(const tagheap *heap, size_t map, size_t index)
{
    word *at = heap->words + map + index / 32;
    store(at, with_bit(load(at), index % 32));
}

/* `really` saves the caller a branch that is hard to predict. */
/*@ requires described(heap) && map + index / 32 < REGION_WORDS(heap->end);
    assigns MAP_WORD;
    ensures bit_position(index, index / 32, index % 32);
    ensures \forall integer i; 0 <= i < 32 ==>
      (bit(MAP_WORD, i) <==> (i != index % 32 || really == 0) && bit(\old(MAP_WORD), i)); */
INLINE void clear_map_bit(const tagheap *heap, size_t map, size_t index, bool really)
{
    word *at = heap->words + map + index / 32;
    store(at, without_bit(load(at), index % 32, really));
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
