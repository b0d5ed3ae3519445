/* The four steps that change blocks. Two turn a block into a hole, and two do the reverse.
 * Splitting and merging need no code of their own, and no tag is written twice. */
#ifndef TAGHEAP_STEPS_H
#define TAGHEAP_STEPS_H

#include "read.h"

/* Free block to hole. `size_class` matters only for the first block of a list. */
/*@ requires consistent(heap) && IS_FREE(block) && beside_hole(block, spare[block]);
    requires back == prev[block] && (back == 0 ==> size_class == bin[block]);
    assigns REGION, heap->blocks, BLOCK_AT(block), spare[block], TOTALS(spare), LIST_MODEL;
    ensures consistent: consistent(heap);
    ensures taken: spare[block] == 0 && hole_took{Pre, Post}(block, \old(spare[block]));
    ensures payloads: payloads_kept{Pre, Post}(heap->words, 0);
    ensures hole: stretch_kept{Pre, Post}(heap->words, \old(hole_start), \old(hole_end)); */
INLINE void detach(tagheap *restrict heap, units block, units back, size_t size_class)
{
    units forward = next_on_list(heap, block);
    //@ assert same(prev[block], back) && same(head[bin[block]], head[bin[block]]);
    //@ assert back != 0 ==> IS_FREE(back) && IS_BLOCK(back) && back < heap->end;
    //@ assert forward != 0 ==> IS_BLOCK(forward) && forward < heap->end;
    //@ assert 0 < bin[block] < heap->classes;
    store(BACK_LINK_AT(heap, forward), (word)back);
    if (back != 0) {
        store(FORWARD_LINK_AT(heap, back), (word)forward);
    } else {
        store(heap->words + HEADS + size_class, (word)forward);
        clear_map_bit(heap, CLASS_MAP, size_class, forward == 0);
    }
    //@ ghost list_remove(heap->policy == TAGHEAP_FIRST_FIT, block, bin[block], back, forward);
    //@ ghost remove_free(heap->first, heap->end, block);
    heap->blocks--;
    //@ ghost conclude_consistent(heap);
}

/* Start of the hole to free block, between `back` and `forward` on its list. */
/*@ requires consistent(heap) && hole_offers(block, size);
    requires alone: no_free_ends_at(block) && !IS_FREE(block + size);
    requires size_class == class_for(size) && list_gap(size_class, back, forward);
    requires ORDERED(heap) != 0 ==> between(back, block, forward);
    assigns REGION, heap->blocks, span[block], spare[block], owner[..], hole_start, TOTALS(spare),
      LIST_MODEL;
    ensures consistent: consistent(heap);
    ensures filled: spare[block] == size && hole_start == block + size;
    ensures payloads: payloads_kept{Pre, Post}(heap->words, 0); */
INLINE void attach(tagheap *restrict heap, units block, units size, size_t size_class, units back,
                   units forward)
{
    //@ assert block + size <= heap->end && size <= heap->max_size / UNIT_BYTES;
    //@ ghost classes_ascend(size);
    //@ assert 0 < size_class < heap->classes && span[block] == 0 && bin[block] == 0;
    //@ assert back != 0 ==> IS_BLOCK(back) && back < heap->end;
    //@ assert same(head[size_class], head[size_class]);
    //@ assert forward != 0 ==> IS_FREE(forward) && IS_BLOCK(forward) && forward < heap->end;
    write_tags(heap, block, size, true);
    store(BACK_LINK_AT(heap, block), (word)back);
    store(FORWARD_LINK_AT(heap, block), (word)forward);
    store(BACK_LINK_AT(heap, forward), (word)block);
    if (back != 0) {
        store(FORWARD_LINK_AT(heap, back), (word)block);
    } else {
        store(heap->words + HEADS + size_class, (word)block);
        set_map_bit(heap, CLASS_MAP, size_class);
    }
    //@ ghost list_insert(heap->policy == TAGHEAP_FIRST_FIT, block, size_class, back, forward);
    //@ ghost add_free(heap->first, heap->end, block, size);
    heap->blocks++;
    //@ ghost conclude_consistent(heap);
}

/* Live block to hole. */
/*@ requires intact(heap) && IS_LIVE(block) && size == live[block];
    assigns REGION, LIVE_COUNTERS, BLOCK_AT(block), live[block], TOTALS(live);
    ensures consistent: consistent(heap);
    ensures taken: live[block] == 0 && HOLE_IS(block, size);
    ensures payloads: payloads_kept{Pre, Post}(heap->words, 0); */
INLINE void unmark_live(tagheap *restrict heap, units block, units size)
{
    //@ assert heap->first <= block && MIN_UNITS <= size && block + size <= heap->end;
    clear_map_bit(heap, LIVE_MAP(end_of(heap)), block, true);
    //@ ghost remove_live(heap->first, heap->end, block);
    heap->used_words -= (int32_t)USABLE_WORDS(size);
    heap->live_blocks--;
    heap->blocks--;
    //@ ghost conclude_consistent(heap);
}

/* Start of the hole to live block. */
/*@ requires consistent(heap) && hole_offers(block, size);
    assigns REGION, LIVE_COUNTERS, heap->peak_words, span[block], live[block], owner[..],
      hole_start, TOTALS(live);
    ensures consistent: consistent(heap);
    ensures filled: \old(live[block]) == 0 && IS_LIVE(block) && live[block] == size;
    ensures hole: hole_start == block + size && no_free_ends_at(block + size);
    ensures peak: peak_follows{Pre, Post}(heap);
    ensures payloads: payloads_kept{Pre, Post}(heap->words, 0);
    ensures contents: stretch_kept{Pre, Post}(heap->words, block, block + size); */
INLINE void mark_live(tagheap *restrict heap, units block, units size)
{
    //@ assert heap->first <= block && block + size <= heap->end;
    write_tags(heap, block, size, false);
    set_map_bit(heap, LIVE_MAP(end_of(heap)), block);
    //@ ghost add_live(heap->first, heap->end, block, size);
    heap->used_words += (int32_t)USABLE_WORDS(size);
    heap->live_blocks++;
    heap->blocks++;
    if (heap->used_words > heap->peak_words)
        heap->peak_words = heap->used_words;
    //@ ghost conclude_consistent(heap);
}

#endif
