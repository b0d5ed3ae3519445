/* Resizing a live block into its free neighbours. */
#ifndef TAGHEAP_BLOCKS_RESIZE_H
#define TAGHEAP_BLOCKS_RESIZE_H

#include "../region/moves.h"
#include "cut.h"

/* Extends the hole over a neighbour of `size` free units, which may be none. */
/*@ requires consistent(heap) && !NO_HOLE && IN_RANGE(block);
    requires size != 0 ==> size == spare[block] && beside_hole(block, size);
    assigns REGION, BLOCK_AT(block), spare[block], TOTALS(spare), LIST_MODEL;
    ensures consistent: consistent(heap) && \result != 0;
    ensures taken: size != 0 ? spare[block] == 0 && hole_took{Pre, Post}(block, size) :
      spare[block] == \old(spare[block]) && hole_start == \old(hole_start) &&
      hole_end == \old(hole_end);
    ensures payloads: payloads_kept{Pre, Post}(heap->words, 0);
    ensures hole: stretch_kept{Pre, Post}(heap->words, \old(hole_start), \old(hole_end));
    ensures counted: GAIN(FREE_WORDS) == -WORDS_IF_ANY(size); */
SHARED bool absorb(tagheap *UNALIASED heap, units block, units size)
{
    return size == 0 || take_free(heap, block, size) != 0;
}

/* Makes a hole of a live block and the `before` and `after` free units beside it. False on damage,
 * and then the block is still live; otherwise the hole is ready for `need` after a `gap`. */
/*@ requires settled(heap) && followed_by(heap, block, size, after);
    requires before < block && (before != 0 ==> spare[block - before] == before);
    requires gap + need <= before + size + after;
    assigns REGION, BLOCK_MODEL, LIST_MODEL;
    ensures consistent: consistent(heap) && held_size == 0 && \result != 0;
    ensures taken: HOLE_IS(block - before, before + size + after) && live[block] == 0;
    ensures others: others_live{Pre, Post}(block, block);
    ensures free: \forall integer c; IS_FREE(c) ==> spare[c] == \old(spare[c]);
    ensures payloads: payloads_kept{Pre, Post}(heap->words, block);
    ensures contents: stretch_kept{Pre, Post}(heap->words, block, block + size);
    ensures counted:
      hole_holds(heap, USABLE_WORDS(size), WORDS_IF_ANY(before) + WORDS_IF_ANY(after)); */
SHARED bool open_block(tagheap *UNALIASED heap, units block, units before, units size, units after,
                       units gap, units need)
{
    //@ assert MIN_UNITS <= size && heap->end < MAX_UNITS;
    //@ ghost hold(heap, block);
    if (!absorb(heap, block + size, after))
        return false;
    //@ assert stretch_kept{Pre, Here}(heap->words, block, block + size);
    if (!absorb(heap, block - before, before) ||
        !can_refill(heap, block - before, before + size + after, gap, need))
        return false;
    //@ assert stretch_kept{Pre, Here}(heap->words, block, block + size);
    /*@ assert \forall integer i; at_or_after(block, i) ==>
          at_or_after(hole_start, i) && same(hole_start, block - before); */
    unmark_live(heap, block);
    return true;
}

/*@ requires consistent(heap) && hole_start <= to && hole_start <= from && 0 < size;
    requires to + size <= hole_end && from + size <= hole_end;
    assigns REGION;
    ensures consistent: consistent(heap);
    ensures carried: carried{Pre, Post}(heap->words, to, from, size);
    ensures payloads: payloads_kept{Pre, Post}(heap->words, 0); */
INLINE void move_within_hole(tagheap *heap, units to, units from, units size)
{
    if (to < from)
        move_words_down(heap->words, PAYLOAD(to), PAYLOAD(from), USABLE_WORDS(size));
    else if (to > from)
        move_words_up(heap->words, PAYLOAD(to), PAYLOAD(from), USABLE_WORDS(size),
                      USABLE_WORDS(size));
    //@ ghost conclude_consistent(heap);
}

/* Resizes a live block within itself and its free neighbours, at `gap` units from their start.
 * Returns that place; 0 if it met damage, which stops the heap. */
/*@ requires settled(heap) && followed_by(heap, block, size, after);
    requires before < block && (before != 0 ==> spare[block - before] == before);
    requires MIN_UNITS <= need && gap + need <= before + size + after;
    requires gap != 0 ==> MIN_UNITS <= gap && no_free_ends_at(block - before);
    assigns BLOCKS;
    ensures settled: settled(heap) && \result == block - before + gap;
    ensures resized: resized{Pre, Post}(heap, block, \result, need); */
SHARED units slide(tagheap *UNALIASED heap, units block, units before, units size, units after,
                   units gap, units need)
{
    //@ assert MIN_UNITS <= size && heap->end < MAX_UNITS;
    units start = block - before;
    units room = before + size + after;
    units target = start + gap;
    units moved = size < room - gap ? size : room - gap;
    if (!open_block(heap, block, before, size, after, gap, need))
        return 0;
    move_within_hole(heap, target, block, moved);
    //@ assert carried{Pre, Here}(heap->words, target, block, moved);
    int32_t unused =
        (before != 0 ? usable_words(before) : 0) + (after != 0 ? usable_words(after) : 0);
    if (!refill(heap, start, room, gap, need, usable_words(size), unused))
        return 0;
    //@ assert target + live[target] <= start + room;
    //@ assert payloads_kept{Pre, Here}(heap->words, block);
    //@ assert carried{Pre, Here}(heap->words, target, block, LESSER(size, live[target]));
    return target;
}

#endif
