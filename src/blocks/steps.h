/* The four steps that change blocks. During a call one stretch of the region, the hole, belongs to
 * no block; two steps feed it, and two make a block of it. None can fail: the guards come first. */
#ifndef TAGHEAP_BLOCKS_STEPS_H
#define TAGHEAP_BLOCKS_STEPS_H

#include "lists.h"

/* Free block to hole. */
/*@ requires consistent(heap) && IS_FREE(block) && size == spare[block] && beside_hole(block, size);
    assigns REGION, heap->free_words, BLOCK_AT(block), spare[block], TOTALS(spare), LIST_MODEL;
    ensures consistent: consistent(heap);
    ensures taken: spare[block] == 0 && hole_took{Pre, Post}(block, size);
    ensures payloads: payloads_kept{Pre, Post}(heap->words, 0);
    ensures hole: stretch_kept{Pre, Post}(heap->words, \old(hole_start), \old(hole_end));
    ensures counted: FREE_GAIN == -USABLE_WORDS(size); */
INLINE void detach(tagheap *heap, units block, units size)
{
    size_t link = back_link(heap, block);
    units forward = next_on_list(heap, block);
    //@ ghost units back = prev[block];
    //@ assert same(prev[block], back) && same(head[bin[block]], head[bin[block]]);
    //@ assert back != 0 ==> IS_FREE(back) && IS_BLOCK(back) && back < heap->end;
    //@ assert forward != 0 ==> IS_BLOCK(forward) && forward < heap->end;
    //@ assert 0 < bin[block] < heap->classes && link == LINK_AFTER(bin[block], back);
    //@ assert same(head[link - HEADS], head[link - HEADS]);
    //@ assert back != 0 && link < HEADS + MAX_CLASSES ==> head[link - HEADS] == 0;
    store(heap->words + link, (word)forward);
    set_back_link(heap, forward, link);
    /* A link just past the last head passes for one, but the bit of such a class is clear
     * anyway. */
    if (forward == 0 && link >= HEADS && link < HEADS + MAX_CLASSES)
        clear_map_bit(heap, CLASS_MAP, link - HEADS);
    //@ ghost list_remove(heap->policy == TAGHEAP_FIRST_FIT, block, bin[block], back, forward);
    //@ ghost remove_free(heap->first, heap->end, block);
    heap->free_words = plus(heap->free_words, -(int32_t)USABLE_WORDS(size));
    //@ ghost conclude_consistent(heap);
}

/* One end of the hole to free block, which follows `back` on its list. */
/*@ requires consistent(heap) && hole_offers(block, size);
    requires alone: no_free_ends_at(block) && !IS_FREE(block + size);
    requires size_class == class_for(size) < heap->classes;
    requires \let forward = back == 0 ? head[size_class] : next[back];
      list_gap(size_class, back, forward) && (ORDERED(heap) != 0 ==> between(back, block, forward));
    assigns REGION, heap->free_words, BLOCK_AT(block), spare[block], owner[..], TOTALS(spare),
      LIST_MODEL;
    ensures consistent: consistent(heap);
    ensures filled: spare[block] == size && hole_gave{Pre, Post}(block, size);
    ensures payloads: payloads_kept{Pre, Post}(heap->words, 0);
    ensures hole: stretch_kept{Pre, Post}(heap->words, hole_start, hole_end);
    ensures counted: FREE_GAIN == USABLE_WORDS(size); */
INLINE void attach(tagheap *heap, units block, units size, size_t size_class, units back)
{
    //@ assert block + size <= heap->end && span[block] == 0 && bin[block] == 0;
    //@ ghost classes_ascend(size);
    /*@ assert 0 < size_class && (back != 0 ==>
          IS_FREE(back) && IS_BLOCK(back) && back < heap->end); */
    size_t link = LINK_AFTER(size_class, back);
    units forward = back != 0 ? next_on_list(heap, back) : first_on_list(heap, size_class);
    //@ assert same(head[size_class], head[size_class]);
    //@ assert forward != 0 ==> IS_FREE(forward) && IS_BLOCK(forward) && forward < heap->end;
    //@ assert back != 0 || forward != 0 ==> head[size_class] != 0;
    /*@ assert \forall integer b; IS_LIVE(b) ==> APART(b, block, size) &&
          (back == 0 || APART(b, back, MIN_UNITS)) &&
            (forward == 0 || APART(b, forward, MIN_UNITS)); */
    write_tags(heap, block, size, true);
    store(start_of(heap, block), (word)link);
    store(start_of(heap, block) + 1, (word)forward);
    store(heap->words + link, (word)block);
    set_back_link(heap, forward, FORWARD_LINK(block));
    mark_class(heap, size_class, forward == 0 && back == 0);
    //@ ghost list_insert(heap->policy == TAGHEAP_FIRST_FIT, block, size_class, back, forward);
    //@ ghost add_free(heap->first, heap->end, block, size);
    heap->free_words = plus(heap->free_words, (int32_t)USABLE_WORDS(size));
    //@ ghost conclude_consistent(heap);
}

/* Live block to hole. The model does this first, by the ghost call `hold`; memory does it last, so
 * that the block is still live if a guard fails in between. */
/*@ requires consistent(heap) && HOLDING(block, size) && live[block] == 0;
    assigns REGION, LIVE_COUNTERS, held_size;
    ensures consistent: consistent(heap) && held_size == 0;
    ensures payloads: payloads_kept{Pre, Post}(heap->words, 0);
    ensures hole: stretch_kept{Pre, Post}(heap->words, hole_start, hole_end);
    ensures counted: USED_GAIN == -USABLE_WORDS(size) && gains{Pre, Post}(heap, -1); */
INLINE void unmark_live(tagheap *heap, units block, units size)
{
    clear_map_bit(heap, LIVE_MAP(end_of(heap)), block);
    heap->used_words = plus(heap->used_words, -(int32_t)USABLE_WORDS(size));
    heap->live_blocks = plus(heap->live_blocks, -1);
    //@ ghost held_size = 0;
    //@ ghost conclude_consistent(heap);
}

/* Hole to live block. */
/*@ requires consistent(heap) && held_size == 0 && HOLE_IS(block, size) && MIN_UNITS <= size;
    assigns REGION, LIVE_COUNTERS, BLOCK_AT(block), live[block], owner[..], TOTALS(live);
    ensures settled: settled(heap);
    ensures filled: \old(live[block]) == 0 && IS_LIVE(block) && live[block] == size;
    ensures payloads: payloads_kept{Pre, Post}(heap->words, 0);
    ensures contents: stretch_kept{Pre, Post}(heap->words, block, block + size);
    ensures counted: USED_GAIN == USABLE_WORDS(size) && gains{Pre, Post}(heap, 1); */
INLINE void mark_live(tagheap *heap, units block, units size)
{
    //@ assert heap->first <= block && block + size <= heap->end;
    write_tags(heap, block, size, false);
    set_map_bit(heap, LIVE_MAP(end_of(heap)), block);
    //@ ghost add_live(heap->first, heap->end, block, size);
    heap->used_words = plus(heap->used_words, (int32_t)USABLE_WORDS(size));
    heap->live_blocks = plus(heap->live_blocks, 1);
    //@ ghost conclude_consistent(heap);
}

#endif
