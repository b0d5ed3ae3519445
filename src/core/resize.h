/* tagheap_realloc. */
#ifndef TAGHEAP_RESIZE_H
#define TAGHEAP_RESIZE_H

#include "allocate.h"
#include "release.h"

/* Makes a hole of a live block and the `after` free units that follow it. */
/*@ requires intact(heap) && IS_LIVE(block) && size == live[block] && after == spare[block + size];
    assigns REGION, LIVE_COUNTERS, BLOCK_MODEL, LIST_MODEL;
    ensures consistent: consistent(heap);
    ensures taken: HOLE_IS(block, size + after) && live[block] == 0;
    ensures others: others_live{Pre, Post}(block, block);
    ensures free: \forall integer c; IN_RANGE(c) ==>
      spare[c] == (c == block + size ? 0 : \old(spare[c]));
    ensures hint: hint_for_hole(heap, \result);
    ensures payloads: payloads_kept{Pre, Post}(heap->words, 0); */
INLINE units open_block(tagheap *heap, units block, units size, units after)
{
    //@ assert MIN_UNITS <= size && block + size <= heap->end < MAX_UNITS;
    unmark_live(heap, block, size);
    return absorb_after(heap, block + size, after);
}

/*@ requires intact(heap) && IS_LIVE(block) && size == live[block] && after == spare[block + size];
    requires MIN_UNITS <= need <= size + after <= MAX_UNITS && !IS_FREE(block + size + after);
    RESIZES_TO(block); */
INLINE void resize_in_place(tagheap *heap, units block, units size, units after, units need)
{
    units hint = open_block(heap, block, size, after);
    settle(heap, block, size + after, need, is_ordered(heap), hint);
    //@ assert carried{Pre, Here}(heap->words, block, block, LESSER(size, live[block]));
}

/*@ requires intact(heap) && IS_LIVE(from) && IS_LIVE(to) && size == live[from] < live[to];
    assigns REGION;
    ensures intact: intact(heap);
    ensures carried: carried{Pre, Post}(heap->words, to, from, size);
    ensures payloads: payloads_kept{Pre, Post}(heap->words, to); */
INLINE void copy_payload(tagheap *heap, units to, units from, units size)
{
    UNPOISON_WORDS(heap, PAYLOAD(from), USABLE_WORDS(size));
    UNPOISON_WORDS(heap, PAYLOAD(to), USABLE_WORDS(size));
    copy_words(heap->words, PAYLOAD(to), PAYLOAD(from), USABLE_WORDS(size));
    //@ ghost conclude_consistent(heap);
}

/* Both blocks are live for a moment, which is not a peak that the caller could see. */
/*@ requires intact(heap) && peak <= heap->peak_words;
    assigns heap->peak_words;
    ensures intact(heap) && heap->peak_words == GREATER(peak, heap->used_words); */
INLINE void restore_peak(tagheap *heap, int32_t peak)
{
    heap->peak_words = peak > heap->used_words ? peak : heap->used_words;
}

/*@ requires intact(heap) && IS_LIVE(block) && size == live[block] < need;
    assigns HEAP_STATE;
    ensures intact: intact(heap);
    ensures choice: found{Pre}(heap->policy, need, \result);
    ensures resized: \result != 0 ==> resized{Pre, Post}(heap, block, \result, need);
    ensures failure: \result == 0 ==> untouched{Pre, Post}(heap); */
INLINE units move_elsewhere(tagheap *heap, units block, units size, units need)
{
    int32_t peak = heap->peak_words;
    //@ assert MIN_UNITS <= size;
    units target = allocate(heap, need);
    if (target == 0)
        return 0;
    //@ assert IS_LIVE(block) && IS_LIVE(target) && live[block] == size < live[target];
    copy_payload(heap, target, block, size);
    release(heap, block);
    restore_peak(heap, peak);
    //@ assert payloads_kept{Pre, Here}(heap->words, block);
    //@ assert carried{Pre, Here}(heap->words, target, block, size);
    return target;
}

/* memcpy may not overlap, and memmove is not available. */
/*@ requires to < from && \valid(words + (to .. from + count - 1)) && from + count <= UINT32_MAX;
    assigns words[to .. to + count - 1];
    ensures copied{Pre, Post}(words, to, from, count); */
INLINE void move_words_down(word *words, size_t to, size_t from, size_t count)
{
    /*@ loop invariant i <= count && copied{Pre, Here}(words, to, from, i);
        loop invariant \forall integer j; j >= to + i ==> words[j] == \at(words[j], Pre);
        loop assigns i, words[to .. to + count - 1];
        loop variant count - i; */
    for (size_t i = 0; i < count; i++)
        store(words + to + i, load(words + from + i));
}

/*@ requires consistent(heap) && hole_start == to < from && 0 < size && from + size <= hole_end;
    assigns REGION;
    ensures consistent: consistent(heap);
    ensures carried: carried{Pre, Post}(heap->words, to, from, size);
    ensures payloads: payloads_kept{Pre, Post}(heap->words, 0); */
INLINE void move_within_hole(tagheap *heap, units to, units from, units size)
{
    move_words_down(heap->words, PAYLOAD(to), PAYLOAD(from), USABLE_WORDS(size));
    //@ ghost conclude_consistent(heap);
}

/* Takes the free block before the hole, and moves the payload of `size` units down into it. */
/*@ requires consistent(heap) && hole_start == block && 0 < size && block + size <= hole_end;
    requires IS_FREE(start) && start + spare[start] == block;
    assigns REGION, heap->blocks, BLOCK_AT(start), spare[start], TOTALS(spare), LIST_MODEL;
    ensures consistent: consistent(heap);
    ensures taken: hole_start == start && hole_end == \old(hole_end) && spare[start] == 0;
    ensures carried: carried{Pre, Post}(heap->words, start, block, size);
    ensures payloads: payloads_kept{Pre, Post}(heap->words, 0); */
INLINE void absorb_before(tagheap *heap, units start, units block, units size)
{
    unlist(heap, start, block - start);
    move_within_hole(heap, start, block, size);
}

/*@ requires intact(heap) && IS_LIVE(block) && size == live[block] && after == spare[block + size];
    requires IS_FREE(start) && start + spare[start] == block && !IS_FREE(block + size + after);
    requires size < need <= block + size + after - start && block + size + after <= MAX_UNITS;
    RESIZES_TO(start); */
OUT_OF_LINE void slide_down(tagheap *heap, units start, units block, units size, units after,
                            units need)
{
    //@ assert MIN_UNITS <= size && start < block && live[start] == 0;
    open_block(heap, block, size, after);
    absorb_before(heap, start, block, size);
    settle(heap, start, block + size + after - start, need, is_ordered(heap), 0);
    //@ assert payloads_kept{Pre, Here}(heap->words, block);
    //@ assert carried{Pre, Here}(heap->words, start, block, size);
}

/* The last two ways to grow a block that has no room in place. */
/*@ requires intact(heap) && IS_LIVE(block) && size == live[block] && after == spare[block + size];
    requires size + after < need && block + size + after <= MAX_UNITS;
    requires !IS_FREE(block + size + after);
    RESIZES; */
INLINE units relocate(tagheap *heap, units block, units size, units after, units need)
{
    units before = free_before(heap, block);
    units target = move_elsewhere(heap, block, size, need);
    if (target != 0 || before + size + after < need)
        return target;
    slide_down(heap, block - before, block, size, after, need);
    //@ assert payloads_kept{Pre, Here}(heap->words, block);
    //@ assert carried{Pre, Here}(heap->words, block - before, block, size);
    return block - before;
}

/*@ requires intact(heap) && IS_LIVE(block) && MIN_UNITS <= need;
    RESIZES; */
INLINE units resize(tagheap *heap, units block, units need)
{
    units size = size_of(heap, block);
    if (size == need)
        return block;
    units after = free_after(heap, block + size);
    if (size + after < need)
        return relocate(heap, block, size, after, need);
    resize_in_place(heap, block, size, after, need);
    return block;
}

/*@ requires intact(heap) && is_live(heap, ptr);
    assigns HEAP_STATE, heap->failed;
    ensures intact: intact(heap);
    ensures failure: \result == \null ==> untouched{Pre, Post}(heap);
    ACTS_AS_RESIZE(\true); */
INLINE void *resize_pointer(tagheap *heap, void *ptr, size_t size)
{
    units block = block_of(heap, ptr);
    IF_POISONING(size_t old_bytes = USABLE_BYTES(size_of(heap, block)));
    block =
        size <= TAGHEAP_MAX_REGION ? resize(heap, block, units_needed(size != 0 ? size : 1)) : 0;
    if (block == 0)
        return refuse(heap);
    POISON(ptr, old_bytes);
    return HAND_OVER(heap, block, size);
}

/*@ MAY_ALLOCATE;
    ACTS_AS_ALLOC(ptr == \null, size);
    ACTS_AS_RESIZE(\old(is_live(heap, ptr)));
    ensures bad_pointer: ptr != \null && !\old(is_live(heap, ptr)) ==> \result == \null; */
void *tagheap_realloc(tagheap *restrict heap, void *ptr, size_t size)
{
    if (ptr == NULL)
        return tagheap_alloc(heap, size);
    return validate(heap, ptr) == TAGHEAP_OK ? resize_pointer(heap, ptr, size) : NULL;
}

#endif
