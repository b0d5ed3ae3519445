/* The two bitmaps: of the classes in use, and of the live blocks. */
#ifndef TAGHEAP_REGION_MAPS_H
#define TAGHEAP_REGION_MAPS_H

#include "bits.h"
#include "words.h"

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

/*@ requires described(heap) && map + index / 32 < REGION_WORDS(heap->end);
    assigns MAP_WORD;
    ensures bit_position(index, index / 32, index % 32);
    ensures \forall integer i; 0 <= i < 32 ==>
      (bit(MAP_WORD, i) <==> i != index % 32 && bit(\old(MAP_WORD), i)); */
INLINE void clear_map_bit(const tagheap *heap, size_t map, size_t index)
{
    word *at = heap->words + map + index / 32;
    store(at, without_bit(load(at), index % 32));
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

/* The first unit from `from` whose bit is set in the live map, or `to`. */
/*@ requires described(heap) && from <= to <= 32 * LIVE_MAP_WORDS(heap->end);
    assigns \nothing;
    ensures from <= \result <= to && unmarked(heap->words, heap->end, from, \result);
    ensures \result < to ==>
      bit_position(\result, \result / 32, \result % 32) && MAP_BIT(LIVE_MAP(heap->end), \result); */
static OWN_SECTION units next_marked(const tagheap *heap, units from, units to)
{
    /*@ loop invariant \at(from, Pre) <= from;
        loop invariant unmarked(heap->words, heap->end, \at(from, Pre), LESSER(from, to));
        loop assigns from;
        loop variant to - from; */
    for (; from < to; from += 32 - from % 32) {
        word bits = bits_from(load(heap->words + LIVE_MAP(end_of(heap)) + from / 32), from % 32);
        if (bits != 0) {
            size_t clear = lowest_bit(bits);
            //@ assert bit_position(from + clear, from / 32, from % 32 + clear);
            //@ assert (from + clear) / 32 == from / 32 && (from + clear) % 32 == from % 32 + clear;
            return from + clear < to ? from + clear : to;
        }
    }
    return to;
}

#endif
