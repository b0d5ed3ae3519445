/* tagheap_next_block. */
#ifndef TAGHEAP_CALLS_WALK_H
#define TAGHEAP_CALLS_WALK_H

#include "../blocks/read.h"

/* The first block above `unit`, by the live map: the next live one, or the free one before it. */
/*@ requires intact(heap) && heap->first <= unit < heap->end;
    assigns \nothing;
    ensures is_next_or_end(heap, unit, \result); */
INLINE units search_above(const tagheap *heap, units unit)
{
    units marked = next_marked(heap, unit + 1, end_of(heap));
    //@ assert marked == heap->end || IS_LIVE(marked);
    /*@ assert \forall integer c; IS_LIVE(c) && unit < c && bit_position(c, c / 32, c % 32) ==>
          marked <= c; */
    //@ ghost only_free_between(heap, unit, marked);
    units before = free_before(heap, marked);
    return marked - before > unit ? marked - before : marked;
}

/* The first block above `unit`, or the end. */
/*@ requires intact(heap) && unit < heap->end;
    assigns \nothing;
    ensures is_next_or_end(heap, unit, \result); */
INLINE units block_above(const tagheap *heap, units unit)
{
    //@ assert owner[heap->first] == heap->first;
    if (unit < first_of(heap))
        return first_of(heap);
    if (!marked_live(heap, unit) && !starts_free_block(heap, unit))
        return search_above(heap, unit);
    //@ ghost next_block_starts(heap->first, heap->end, unit);
    //@ assert header_fits(heap, unit) && CLAIMED(unit) == span[unit];
    units size = possible_size(heap, unit);
    return size != 0 ? unit + size : search_above(heap, unit);
}

/*@ requires intact(heap) && IS_BLOCK(block) && is_outside(heap, cursor);
    assigns *cursor;
    ensures intact: intact(heap);
    ensures shows: shows_block(heap, cursor, block);
    ensures payloads: payloads_kept{Pre, Post}(heap->words, 0); */
INLINE void show_block(const tagheap *heap, tagheap_block *cursor, units block)
{
    //@ assert header_fits(heap, block) && CLAIMED(block) == span[block];
    units size = possible_size(heap, block);
    bool is_live = marked_live(heap, block);
    cursor->data = payload_of(heap, block);
    cursor->size = size != 0 ? USABLE_BYTES(size) : 0;
    cursor->live = is_live;
    //@ ghost conclude_consistent(heap);
}

/*@ requires valid_heap(heap);
    requires cursor == \null || (\valid(cursor) && (usable(heap) ==> is_outside(heap, cursor)));
    assigns *cursor;
    ensures valid: valid_heap(heap);
    ensures moved: \result != 0 ==> \old(can_walk(heap, cursor)) &&
      shows_block(heap, cursor, block_at(heap, cursor->data)) &&
      is_next_block(\old(position(heap, cursor)), block_at(heap, cursor->data));
    ensures done: \result == 0 && \old(can_walk(heap, cursor)) ==>
      \forall integer c; IS_BLOCK(c) ==> c <= \old(position(heap, cursor));
    ensures left_alone: \result == 0 && cursor != \null ==> *cursor == \old(*cursor);
    ensures payloads: usable(heap) ==> payloads_kept{Pre, Post}(heap->words, 0); */
PUBLIC bool tagheap_next_block(const tagheap *heap, tagheap_block *cursor)
{
    if (!is_usable(heap) || cursor == NULL)
        return false;
    units unit = cursor->data != NULL ? offset_of(heap->words, cursor->data) / UNIT_BYTES : 0;
    if (unit >= end_of(heap))
        return false;
    units block = block_above(heap, unit);
    if (block == end_of(heap))
        return false;
    show_block(heap, cursor, block);
    return true;
}

#endif
