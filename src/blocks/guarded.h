/* The two steps that follow links, behind their guards. One that fails has written nothing, and the
 * contracts show that on an intact heap none does. */
#ifndef TAGHEAP_BLOCKS_GUARDED_H
#define TAGHEAP_BLOCKS_GUARDED_H

#include "place.h"
#include "steps.h"

/* Takes a free block into the hole, and returns its size; 0 if it is damaged. */
/*@ requires consistent(heap) && IS_FREE(block) && beside_hole(block, spare[block]);
    assigns REGION, heap->free_words, BLOCK_AT(block), spare[block], TOTALS(spare), LIST_MODEL;
    ensures consistent: consistent(heap);
    ensures size: \result == \old(spare[block]);
    ensures taken: spare[block] == 0 && hole_took{Pre, Post}(block, \result);
    ensures payloads: payloads_kept{Pre, Post}(heap->words, 0);
    ensures hole: stretch_kept{Pre, Post}(heap->words, \old(hole_start), \old(hole_end));
    ensures counted: FREE_GAIN == -USABLE_WORDS(\result); */
INLINE units unlist(tagheap *heap, units block)
{
    //@ ghost passes_guards(heap, block);
    units size = free_size(heap, block);
    if (size == 0 || !is_led_to(heap, block) ||
        !points_back(heap, FORWARD_LINK(block), next_on_list(heap, block)))
        return 0;
    detach(heap, block, size);
    return size;
}

/* Makes a free block of one end of the hole; false if its list is damaged. */
/*@ requires consistent(heap) && hole == hole_start && hole_offers(block, size);
    requires alone: no_free_ends_at(block) && !IS_FREE(block + size);
    assigns REGION, heap->free_words, BLOCK_AT(block), spare[block], owner[..], TOTALS(spare),
      LIST_MODEL;
    ensures consistent: consistent(heap) && \result != 0;
    ensures filled: spare[block] == size && hole_gave{Pre, Post}(block, size);
    ensures payloads: payloads_kept{Pre, Post}(heap->words, 0);
    ensures hole: stretch_kept{Pre, Post}(heap->words, hole_start, hole_end);
    ensures counted: FREE_GAIN == USABLE_WORDS(size); */
INLINE bool enlist(tagheap *heap, units hole, units block, units size)
{
    //@ ghost fits_a_class(heap, size);
    size_t size_class = class_of(size);
    units back = place_for(heap, hole, size_class);
    if (back == BROKEN)
        return false;
    attach(heap, block, size, size_class, back);
    return true;
}

#endif
