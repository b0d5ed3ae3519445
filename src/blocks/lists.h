/* Reading the free lists, one for each size class. */
#ifndef TAGHEAP_BLOCKS_LISTS_H
#define TAGHEAP_BLOCKS_LISTS_H

#include "read.h"

/*@ requires consistent(heap) && size_class < heap->classes;
    assigns \nothing;
    ensures \result == head[size_class] && same(head[size_class], \result);
    ensures \result != 0 ==> IS_FREE(\result) && bin[\result] == size_class && prev[\result] == 0;
    ensures \forall integer c; IS_FREE(c) && bin[c] == size_class ==>
      \result != 0 && rank[\result] <= rank[c];
    ensures \result != 0 ==> rank[\result] < listed <= heap->end;
    ensures mirrors(heap, HEADS + size_class, \result); */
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
      rank[c] < rank[block] || (\result != 0 && rank[\result] <= rank[c]);
    ensures mirrors(heap, FORWARD_LINK(block), \result); */
INLINE units next_on_list(const tagheap *heap, units block)
{
    units forward = forward_link(heap, block);
    //@ assert same(next[block], forward);
    return forward;
}

/* The block after `back` on a list, or the first if `back` is 0. */
/*@ requires consistent(heap) && size_class < heap->classes;
    requires back != 0 ==> IS_FREE(back) && bin[back] == size_class;
    assigns \nothing;
    ensures \result == (back == 0 ? head[size_class] : next[back]);
    ensures list_gap(size_class, back, \result) && (\result != 0 ==> IS_FREE(\result));
    ensures mirrors(heap, LINK_AFTER(size_class, back), \result); */
INLINE units listed_after(const tagheap *heap, size_t size_class, units back)
{
    units forward = load(heap->words + LINK_AFTER(size_class, back));
    //@ assert back == 0 ? same(head[size_class], forward) : same(next[back], forward);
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

/* The lowest class from `from` up that has a block, or 0. */
/*@ requires consistent(heap) && from <= MAX_CLASSES;
    assigns \nothing;
    ensures \result != 0 ==> from <= \result < heap->classes && head[\result] != 0;
    ensures \forall integer c; IS_FREE(c) && from <= bin[c] ==> 0 < \result <= bin[c]; */
INLINE size_t next_class(const tagheap *heap, size_t from)
{
    //@ assert same(head[0], head[0]);
    //@ assert head[0] == 0;
    if (from < 32) {
        word small = classes_from(heap, from);
        if (small != 0)
            return from + lowest_bit(small);
        from = 32;
    }
    word large = from < MAX_CLASSES ? classes_from(heap, from) : 0;
    return large != 0 ? from + lowest_bit(large) : 0;
}

/* The first block of a class that the class map says is in use; if none, what no guard passes. */
/*@ requires consistent(heap) && size_class < heap->classes && head[size_class] != 0;
    assigns \nothing;
    ensures \result == head[size_class] && IS_FREE(\result) && bin[\result] == size_class;
    ensures \forall integer c; IS_FREE(c) && bin[c] == size_class ==> rank[\result] <= rank[c]; */
INLINE units promised_head(const tagheap *heap, size_t size_class)
{
    units block = first_on_list(heap, size_class);
    return RARELY(block == 0) ? end_of(heap) : block;
}

#endif
