/* Resizing a live block into its free neighbours. */
#ifndef TAGHEAP_BLOCKS_RESIZE_H
#define TAGHEAP_BLOCKS_RESIZE_H

#include "../region/moves.h"
#include "cut.h"
#include "merge.h"

/* Makes a hole of a live block and the `before` and `after` free units beside it. False on damage,
 * and then the block is still live; otherwise the hole is ready for `need` after a `gap`. */
/*@ requires settled(heap) && IS_LIVE(block) && size == live[block] && after == spare[block + size];
    requires before < block && (before != 0 ==> spare[block - before] == before);
    requires gap + need <= before + size + after && block + size + after <= heap->end;
    assigns BLOCKS;
    ensures consistent: consistent(heap) && held_size == 0 && \result != 0;
    ensures taken: HOLE_IS(block - before, before + size + after) && live[block] == 0;
    ensures others: others_live{Pre, Post}(block, block);
    ensures free: \forall integer c; IS_FREE(c) ==> spare[c] == \old(spare[c]);
    ensures payloads: payloads_kept{Pre, Post}(heap->words, block);
    ensures contents: stretch_kept{Pre, Post}(heap->words, block, block + size);
    ensures counted: gains{Pre, Post}(heap, -1); */
static bool open_block(tagheap *restrict heap, units block, units before, units size, units after,
                       units gap, units need)
{
    //@ assert MIN_UNITS <= size && heap->end < MAX_UNITS;
    //@ ghost hold(heap, block);
    if (!absorb(heap, block + size, after))
        return false;
    //@ assert stretch_kept{Pre, Here}(heap->words, block, block + size);
    if (!absorb(heap, block - before, before) ||
        !can_settle(heap, block - before, before + size + after, gap, need))
        return false;
    //@ assert stretch_kept{Pre, Here}(heap->words, block, block + size);
    /*@ assert \forall integer i; at_or_after(block, i) ==>
          at_or_after(hole_start, i) && same(hole_start, block - before); */
    unmark_live(heap, block, size);
    return true;
}

/*@ requires settled(heap) && IS_LIVE(block) && size == live[block] && after == spare[block + size];
    requires MIN_UNITS <= need <= size + after && block + size + after <= heap->end;
    requires !IS_FREE(block + size + after);
    assigns BLOCKS;
    ensures settled: settled(heap) && \result != 0;
    ensures resized: resized{Pre, Post}(heap, block, block, need); */
INLINE bool resize_in_place(tagheap *heap, units block, units size, units after, units need)
{
    //@ assert 0 < block && heap->end < MAX_UNITS;
    if (!open_block(heap, block, 0, size, after, 0, need) ||
        !settle_after_gap(heap, block, size + after, 0, need))
        return false;
    //@ assert carried{Pre, Here}(heap->words, block, block, LESSER(size, live[block]));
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
    move_words(heap->words, PAYLOAD(to), PAYLOAD(from), USABLE_WORDS(size));
    //@ ghost conclude_consistent(heap);
}

/* Moves a live block within itself and its free neighbours, to `gap` units from their start.
 * Returns that place; 0 if it met damage, which stops the heap. */
/*@ requires settled(heap) && IS_LIVE(block) && size == live[block] && after == spare[block + size];
    requires before < block && (before != 0 ==> spare[block - before] == before);
    requires no_free_ends_at(block - before) && !IS_FREE(block + size + after);
    requires MIN_UNITS <= need && gap + need <= before + size + after;
    requires block + size + after <= heap->end && (gap == 0 || MIN_UNITS <= gap);
    assigns BLOCKS;
    ensures settled: settled(heap) && \result == block - before + gap;
    ensures resized: resized{Pre, Post}(heap, block, \result, need); */
static units slide(tagheap *restrict heap, units block, units before, units size, units after,
                   units gap, units need)
{
    //@ assert MIN_UNITS <= size && heap->end < MAX_UNITS;
    units start = block - before;
    units room = before + size + after;
    units target = start + gap;
    units moved = size < room - gap ? size : room - gap;
    if (!open_block(heap, block, before, size, after, gap, need))
        return stop(heap);
    move_within_hole(heap, target, block, moved);
    //@ assert carried{Pre, Here}(heap->words, target, block, moved);
    if (!settle_after_gap(heap, start, room, gap, need))
        return stop(heap);
    //@ assert target + live[target] <= start + room;
    //@ assert payloads_kept{Pre, Here}(heap->words, block);
    //@ assert carried{Pre, Here}(heap->words, target, block, LESSER(size, live[target]));
    return target;
}

#endif
