/* Questions about the blocks and lists of a correct heap, answered from memory. */
#ifndef TAGHEAP_READ_H
#define TAGHEAP_READ_H

#include "words.h"

/*@ requires blocks_correct(heap) && IS_BLOCK(block);
    assigns \nothing;
    ensures \result == span[block] && \result == live[block] + spare[block];
    ensures MIN_UNITS <= \result && heap->first <= block && block + \result <= heap->end; */
INLINE units size_of(const tagheap *heap, units block)
{
    return header_of(heap, block) / 2;
}

/* The size of the free block that starts at `unit`, or 0. */
/*@ requires consistent(heap) && edge(heap, unit) && !(hole_start <= unit < hole_end);
    assigns \nothing;
    ensures \result == spare[unit] && unit + \result <= heap->end;
    ensures !IS_FREE(unit + \result); */
INLINE units free_after(const tagheap *heap, units unit)
{
    //@ assert unit < heap->end ==> owner[unit] == unit;
    word tag = header_of(heap, unit);
    return tag % 2 != 0 ? tag / 2 : 0;
}

/* The size of the free block that ends at `unit`, or 0. */
/*@ requires consistent(heap) && edge(heap, unit) && !(hole_start < unit <= hole_end && !NO_HOLE);
    assigns \nothing;
    ensures \result != 0 ==> IS_FREE(unit - \result) && spare[unit - \result] == \result;
    ensures \result < unit && no_free_ends_at(unit - \result); */
INLINE units free_before(const tagheap *heap, units unit)
{
    //@ ghost units before = owner[unit - 1];
    //@ assert unit > heap->first ==> IS_BLOCK(before) && before + span[before] == unit;
    word tag = footer_before(heap, unit);
    //@ assert tag % 2 != 0 <==> unit > heap->first && IS_FREE(before);
    //@ assert tag % 2 != 0 ==> tag / 2 == spare[before];
    return tag % 2 != 0 ? confirmed_size_before(heap, unit) : 0;
}

/*@ requires consistent(heap) && edge(heap, unit) && heap->first < unit <= hole_start;
    assigns \nothing;
    ensures IS_BLOCK(\result) && \result + span[\result] == unit && edge(heap, \result); */
INLINE units block_before(const tagheap *heap, units unit)
{
    //@ ghost units before = owner[unit - 1];
    //@ assert IS_BLOCK(before) && before + span[before] == unit;
    //@ assert heap->words[FOOTER_BEFORE(unit)] / 2 == span[before];
    return unit - confirmed_size_before(heap, unit);
}

/*@ requires intact(heap) && IS_LIVE(block) && size == live[block];
    assigns \nothing;
    ensures \result == 0 ==> no_free_ends_at(block) && !IS_FREE(block + size); */
INLINE bool has_free_neighbour(const tagheap *heap, units block, units size)
{
    //@ assert block + size < heap->end ==> owner[block + size] == block + size;
    return footer_before(heap, block) % 2 != 0 || header_of(heap, block + size) % 2 != 0;
}

/* Exact whatever the payloads hold: a free block ends where a live one starts, and the word before
 * that is a true footer. */
/*@ requires blocks_correct(heap) && NO_HOLE;
    assigns \nothing;
    ensures \result != 0 <==> IS_FREE(unit); */
INLINE bool starts_free_block(const tagheap *heap, units unit)
{
    if (unit < first_of(heap) || unit >= end_of(heap))
        return false;
    word tag = header_of(heap, unit);
    units size = tag / 2;
    //@ assert IS_FREE(unit) ==> tag % 2 != 0 && size == spare[unit];
    if (tag % 2 == 0 || size == 0 || size > end_of(heap) - unit)
        return false;
    units stop = unit + size;
    //@ assert IS_FREE(unit) && stop < heap->end ==> owner[stop] == stop && IS_LIVE(stop);
    if (stop < end_of(heap) && !marked_live(heap, stop))
        return false;
    //@ assert IS_BLOCK(owner[stop - 1]) && owner[stop - 1] + span[owner[stop - 1]] == stop;
    return footer_before(heap, stop) == tag;
}

/*@ requires consistent(heap) && size_class < heap->classes;
    assigns \nothing;
    ensures \result == head[size_class] && same(head[size_class], \result);
    ensures \result != 0 ==> IS_FREE(\result) && bin[\result] == size_class && prev[\result] == 0;
    ensures \forall integer c; IS_FREE(c) && bin[c] == size_class ==>
      \result != 0 && rank[\result] <= rank[c]; */
INLINE units first_on_list(const tagheap *heap, size_t size_class)
{
    units block = head_link(heap, size_class);
    //@ assert same(head[size_class], block);
    return block;
}

/*@ requires consistent(heap) && IS_FREE(block);
    assigns \nothing;
    ensures \result == next[block] && same(next[block], \result);
    ensures \result != 0 ==>
      IS_FREE(\result) && bin[\result] == bin[block] && rank[block] < rank[\result] < listed;
    ensures \forall integer c; IS_FREE(c) && bin[c] == bin[block] && c != block ==>
      rank[c] < rank[block] || (\result != 0 && rank[\result] <= rank[c]); */
INLINE units next_on_list(const tagheap *heap, units block)
{
    units forward = forward_link(heap, block);
    //@ assert same(next[block], forward);
    return forward;
}

/* Bit i says whether class `from` + i has a block, up to the end of that word of the class map. */
/*@ requires consistent(heap) && from < MAX_CLASSES;
    assigns \nothing;
    ensures sound: \forall integer i; 0 <= i < 32 && bit(\result, i) ==>
      from + i < 32 * (from / 32) + 32 && from + i < heap->classes && head[from + i] != 0;
    ensures complete: \forall integer c; IS_FREE(c) && from <= bin[c] < 32 * (from / 32) + 32 ==>
      \result != 0 && bit(\result, bin[c] - from); */
INLINE word classes_from(const tagheap *heap, size_t from)
{
    word map = load(heap->words + CLASS_MAP + from / 32);
    //@ ghost size_t base = from / 32 * 32;
    /*@ assert \forall integer i; bit_position(base + i, from / 32, i) &&
          same(head[base + i], head[base + i]) && bit(map, i) ==>
            head[base + i] != 0 && base + i < heap->classes; */
    /*@ assert \forall integer c; IS_FREE(c) && same(head[bin[c]], head[bin[c]]) &&
          bit_position(bin[c], from / 32, bin[c] - base) ==> bit(map, bin[c] - base); */
    return bits_from(map, from % 32);
}

#endif
