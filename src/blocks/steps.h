/* The four steps that change blocks. During a call one stretch of the region, the hole, belongs to
 * no block; two steps feed it, and two make a block of it. None can fail: the guards come first.
 * None touches a counter: `recount` does that at the end, so that a reader never sees the hole. */
#ifndef TAGHEAP_BLOCKS_STEPS_H
#define TAGHEAP_BLOCKS_STEPS_H

#include "lists.h"

/* Free block to hole. */
/*@ requires consistent(heap) && can_take(block) && link == heap->words[BACK_LINK(block)];
    TAKES(block); */
INLINE void detach(const tagheap *heap, units block, size_t link)
{
    units forward = next_on_list(heap, block);
    //@ ghost units back = prev[block];
    //@ assert same(prev[block], back) && same(head[bin[block]], head[bin[block]]);
    //@ assert back != 0 ==> IS_FREE(back) && IS_BLOCK(back) && back < heap->end;
    //@ assert forward != 0 ==> IS_BLOCK(forward) && forward < heap->end;
    //@ assert 0 < bin[block] < heap->classes && link == LINK_AFTER(bin[block], back);
    //@ assert same(head[link - HEADS], head[link - HEADS]);
    //@ assert back != 0 && link < HEADS + MAX_CLASSES ==> head[link - HEADS] == 0;
    store(heap->words + link, (word)forward);
    /* A link just past the last head passes for one, but such a class's bit is clear anyway. */
    if (forward != 0)
        store(start_of(heap, forward), (word)link);
    else if (link >= HEADS && link < HEADS + MAX_CLASSES)
        clear_map_bit(heap, CLASS_MAP, link - HEADS);
    //@ ghost list_remove(heap->policy == TAGHEAP_FIRST_FIT, block, bin[block], back, forward);
    //@ ghost remove_free(heap->first, heap->end, block);
    //@ ghost conclude_consistent(heap);
}

/* One end of the hole to free block, which follows `back` on its list. */
/*@ requires consistent(heap) && can_be_free(block, size);
    requires size_class == class_for(size) < heap->classes;
    requires \let forward = back == 0 ? head[size_class] : next[back];
      list_gap(size_class, back, forward) && (ORDERED(heap) != 0 ==> between(back, block, forward));
    GIVES(block, size); */
INLINE void attach(const tagheap *heap, units block, units size, size_t size_class, units back)
{
    //@ assert block + size <= heap->end && span[block] == 0 && bin[block] == 0;
    //@ ghost classes_ascend(size);
    /*@ assert 0 < size_class && (back != 0 ==>
          IS_FREE(back) && IS_BLOCK(back) && back < heap->end); */
    size_t link = LINK_AFTER(size_class, back);
    units forward = listed_after(heap, size_class, back);
    //@ assert same(head[size_class], head[size_class]);
    //@ assert forward != 0 ==> IS_FREE(forward) && IS_BLOCK(forward) && forward < heap->end;
    //@ assert back != 0 || forward != 0 ==> head[size_class] != 0;
    /*@ assert \forall integer b; IS_LIVE(b) ==> CLEAR_OF(b, block, size) &&
          (back == 0 || CLEAR_OF(b, back, MIN_UNITS)) &&
            (forward == 0 || CLEAR_OF(b, forward, MIN_UNITS)); */
    if (forward != 0)
        store(start_of(heap, forward), (word)FORWARD_LINK(block));
    else if (back == 0)
        set_map_bit(heap, CLASS_MAP, size_class);
    write_tags(heap, block, size, true);
    store(start_of(heap, block), (word)link);
    store(start_of(heap, block) + 1, (word)forward);
    store(heap->words + link, (word)block);
    //@ ghost list_insert(heap->policy == TAGHEAP_FIRST_FIT, block, size_class, back, forward);
    //@ ghost add_free(heap->first, heap->end, block, size);
    //@ ghost conclude_consistent(heap);
}

/* Live block to hole. The model does this first, by the ghost call `hold`; memory does it last, so
 * that the block is still live if a guard fails in between. */
/*@ requires consistent(heap) && HOLDING(block) && live[block] == 0;
    assigns REGION, held_size;
    ensures consistent: consistent(heap) && held_size == 0;
    ensures payloads: payloads_kept{Pre, Post}(heap->words, 0);
    ensures hole: stretch_kept{Pre, Post}(heap->words, hole_start, hole_end); */
INLINE void unmark_live(const tagheap *heap, units block)
{
    clear_map_bit(heap, LIVE_MAP(end_of(heap)), block);
    //@ ghost held_size = 0;
    //@ ghost conclude_consistent(heap);
}

/* Hole to live block. */
/*@ requires consistent(heap) && held_size == 0 && HOLE_IS(block, size) && MIN_UNITS <= size;
    assigns REGION, BLOCK_AT(block), live[block], owner[..], TOTALS(live);
    ensures consistent: consistent(heap) && NO_HOLE;
    ensures filled: \old(live[block]) == 0 && IS_LIVE(block) && live[block] == size;
    ensures payloads: payloads_kept{Pre, Post}(heap->words, 0);
    ensures contents: stretch_kept{Pre, Post}(heap->words, block, block + size);
    ensures counted: GAIN(USED_WORDS) == USABLE_WORDS(size) && GAIN(COUNT(live)) == 1; */
INLINE void mark_live(const tagheap *heap, units block, units size)
{
    //@ assert heap->first <= block && block + size <= heap->end;
    write_tags(heap, block, size, false);
    set_map_bit(heap, LIVE_MAP(end_of(heap)), block);
    //@ ghost add_live(heap->first, heap->end, block, size);
    //@ ghost conclude_consistent(heap);
}

/* Brings the counters up to date with the blocks. */
/*@ requires consistent(heap) && AT_REST && behind_by(heap, used, unused, blocks);
    requires IS_INT32(used) && IS_INT32(unused) && IS_INT32(blocks);
    assigns TALLIES;
    ensures settled: settled(heap); */
INLINE void recount(tagheap *heap, int32_t used, int32_t unused, int32_t blocks)
{
    heap->used_words = plus(heap->used_words, used);
    heap->free_words = plus(heap->free_words, unused);
    heap->live_blocks = plus(heap->live_blocks, blocks);
    //@ ghost conclude_consistent(heap);
}

#endif
