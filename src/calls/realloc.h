/* tagheap_realloc. */
#ifndef TAGHEAP_CALLS_REALLOC_H
#define TAGHEAP_CALLS_REALLOC_H

#include "../blocks/merge.h"
#include "../blocks/resize.h"
#include "alloc.h"

/* False if the two overlap, as only damage can make them. */
/*@ requires settled(heap) && IS_LIVE(from) && IS_LIVE(to) && from != to;
    requires size == LESSER(live[from], live[to]);
    assigns REGION;
    ensures settled: settled(heap) && \result != 0;
    ensures carried: carried{Pre, Post}(heap->words, to, from, size);
    ensures payloads: payloads_kept{Pre, Post}(heap->words, to); */
INLINE bool copy_payload(tagheap *heap, units to, units from, units size)
{
    //@ assert MIN_UNITS <= size && to + size <= heap->end && from + size <= heap->end;
    if (to < from + size && from < to + size)
        return false;
    UNPOISON_WORDS(heap, PAYLOAD(from), USABLE_WORDS(size));
    UNPOISON_WORDS(heap, PAYLOAD(to), USABLE_WORDS(size));
    copy_words(heap->words, PAYLOAD(to), PAYLOAD(from), USABLE_WORDS(size));
    POISON_WORDS(heap, PAYLOAD(to), USABLE_WORDS(size));
    //@ ghost conclude_consistent(heap);
    return true;
}

/* Moves a block's contents to a new one, and frees it. Returns the new one, or 0 on damage. */
/*@ requires settled(heap) && IS_LIVE(from) && IS_LIVE(to) && from != to && size == live[from];
    assigns BLOCKS;
    ensures settled: settled(heap) && \result == to;
    ensures freed: live[from] == 0 && others_live{Pre, Post}(from, from) &&
      gains{Pre, Post}(heap, -1);
    ensures carried: carried{Pre, Post}(heap->words, to, from, LESSER(size, live[to]));
    ensures payloads: \forall integer b, i; at_or_after(b, i) && b != from && b != to &&
      \old(IN_RANGE(b) && i < FOOTER_BEFORE(b + live[b])) ==>
        heap->words[i] == \old(heap->words[i]); */
SHARED units move_to(tagheap *UNALIASED heap, units to, units from, units size)
{
    units room = size_of(heap, to);
    if (!copy_payload(heap, to, from, size < room ? size : room))
        return stop(heap);
    return release(heap, from, size) ? to : 0;
}

/*@ requires settled(heap) && IS_LIVE(block) && size == live[block] < need;
    requires leads_to_free(heap, link) && need <= spare[heap->words[link]];
    assigns BLOCKS;
    ensures settled: settled(heap) && \result == \old(heap->words[link]);
    ensures resized: resized{Pre, Post}(heap, block, \result, need); */
INLINE units move_elsewhere(tagheap *heap, units block, units size, size_t link, units need)
{
    //@ assert MIN_UNITS <= size;
    units found = carve(heap, link, need);
    if (found == 0)
        return 0;
    //@ assert IS_LIVE(block) && IS_LIVE(found) && live[block] == size < live[found];
    units target = move_to(heap, found, block, size);
    //@ assert payloads_kept{Pre, Here}(heap->words, block);
    //@ assert carried{Pre, Here}(heap->words, target, block, size);
    return target;
}

/* The last two ways to grow a block that has no room in place. */
/*@ requires settled(heap) && followed_by(heap, block, size, after);
    requires size + after < need <= heap->end;
    RESIZES(block, need);
    ensures choice: placed{Pre}(heap->policy, block, need, \result); */
INLINE units relocate(tagheap *heap, units block, units size, units after, units need)
{
    size_t link = find_fit(heap, need);
    if (link != 0)
        return move_elsewhere(heap, block, size, link, need);
    units before = is_running(heap) ? free_before(heap, block) : 0;
    return need <= before + size + after ? slide(heap, block, before, size, after, 0, need) : 0;
}

/*@ requires settled(heap) && IS_LIVE(block) && size == live[block];
    requires MIN_UNITS <= need <= heap->end;
    RESIZES(block, need);
    ensures choice: placed{Pre}(heap->policy, block, need, \result); */
SHARED units resize(tagheap *heap, units block, units size, units need)
{
    if (size == need)
        return block;
    //@ assert block + size <= heap->end;
    units after = free_after(heap, block + size);
    if (after > end_of(heap) - block - size)
        return stop(heap);
    if (size + after < need)
        return relocate(heap, block, size, after, need);
    return slide(heap, block, 0, size, after, 0, need);
}

/*@ requires intact(heap) && is_live(heap, ptr);
    assigns HEAP_STATE;
    ensures intact: intact(heap);
    ensures result: \result != \null ==> hands_out(heap, \result, size);
    ensures choice: placed{Pre}(heap->policy, block_at(heap, ptr), units_for(GREATER(size, 1)),
                                \result == \null ? 0 : block_at(heap, \result));
    ensures effect: \result != \null ==> resized{Pre, Post}(heap, block_at(heap, ptr),
      block_at(heap, \result), units_for(GREATER(size, 1)));
    ensures failure: \result == \null ==> untouched{Pre, Post}(heap);
    ensures counted: records{Pre, Post}(heap, 0, \result == \null ? 1 : 0); */
INLINE void *resize_pointer(tagheap *heap, void *ptr, size_t size)
{
    units block = block_of(heap, ptr);
    units old_size = size_of(heap, block);
    //@ ghost too_large_is_refused(heap, block);
    units target = could_hold(heap, size)
                       ? resize(heap, block, old_size, units_needed(size != 0 ? size : 1))
                       : 0;
    //@ assert placed{Pre}(heap->policy, block, units_for(GREATER(size, 1)), target);
    //@ assert target == 0 ==> untouched{Pre, Here}(heap);
    POISON(ptr, target != 0 ? USABLE_BYTES(old_size) : 0);
    return hand_over(heap, target, size, 0);
}

/*@ requires valid_heap(heap);
    assigns HEAP_STATE;
    ensures valid: valid_heap(heap);
    ensures result: \result != \null ==> hands_out(heap, \result, size);
    ensures bad_pointer: ptr != \null && !\old(is_live(heap, ptr)) ==> \result == \null;
    ensures choice: \old(is_live(heap, ptr)) ==>
      placed{Pre}(heap->policy, block_at(heap, ptr), units_for(GREATER(size, 1)),
                  \result == \null ? 0 : block_at(heap, \result));
    ensures effect: \old(is_live(heap, ptr)) && \result != \null ==>
      resized{Pre, Post}(heap, block_at(heap, ptr), block_at(heap, \result),
                         units_for(GREATER(size, 1)));
    ensures as_alloc: ptr == \null && \result != \null ==> size != 0 &&
      chosen{Pre}(heap->policy, units_for(size), block_at(heap, \result)) &&
      allocated{Pre, Post}(heap, block_at(heap, \result), units_for(size));
    ensures complete: ptr == \null && \result == \null && usable(heap) && size != 0 ==>
      may_refuse{Pre}(heap->policy, units_for(size));
    ensures failure: \result == \null && usable(heap) ==> untouched{Pre, Post}(heap);
    ensures counted: usable(heap) ==> (ptr == \null
      ? records{Pre, Post}(heap, \result != \null ? 1 : 0, \result == \null && size != 0 ? 1 : 0)
      : \old(is_live(heap, ptr)) ? records{Pre, Post}(heap, 0, \result == \null ? 1 : 0)
      : records{Pre, Post}(heap, 0, 0)); */
PUBLIC void *tagheap_realloc(tagheap *restrict heap, void *ptr, size_t size)
{
    if (ptr == NULL)
        return tagheap_alloc(heap, size);
    if (!is_running(heap) || tagheap_check_pointer(heap, ptr) != TAGHEAP_OK)
        return NULL;
    return resize_pointer(heap, ptr, size);
}

#endif
