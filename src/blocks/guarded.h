/* The two steps that follow links, behind their guards. One that fails stops the heap and has
 * written nothing, and the contracts show that on an intact heap none does. */
#ifndef TAGHEAP_BLOCKS_GUARDED_H
#define TAGHEAP_BLOCKS_GUARDED_H

#include "place.h"
#include "steps.h"

/* Takes into the hole a free block whose tags agree, given a word that is known to lead to it. */
/*@ requires consistent(heap) && can_take(block) && link == heap->words[BACK_LINK(block)];
    TAKES(block);
    ensures \result != 0; */
INLINE bool unlist_from(tagheap *heap, units block, size_t link)
{
    units forward = next_on_list(heap, block);
    if (RARELY(back_link(heap, block) != link) ||
        !points_back(heap, FORWARD_LINK(block), forward)) {
        (void)stop(heap);
        return false;
    }
    detach(heap, block, link);
    return true;
}

/*@ requires consistent(heap) && can_take(block);
    TAKES(block);
    ensures \result != 0; */
INLINE bool unlist(tagheap *heap, units block)
{
    //@ ghost passes_guards(heap, block);
    if (!is_led_to(heap, block)) {
        (void)stop(heap);
        return false;
    }
    return unlist_from(heap, block, back_link(heap, block));
}

/* The same for what should be a free block of at least `need` units. Returns its size, or 0. */
/*@ requires consistent(heap) && can_take(block) && need <= spare[block];
    TAKES(block);
    ensures \result != 0 && \result == \old(spare[block]); */
INLINE units take_free(tagheap *heap, units block, units need)
{
    //@ ghost passes_guards(heap, block);
    units size = tagged_size(heap, block, 1);
    if (size == 0 || RARELY(size < need))
        return stop(heap);
    return unlist(heap, block) ? size : 0;
}

/*@ requires consistent(heap) && hole == hole_start && can_be_free(block, size);
    requires ORDERED(heap) != 0 && size_class == class_for(size) < heap->classes;
    GIVES(block, size);
    ensures \result != 0; */
WALK bool enlist_in_order(tagheap *restrict heap, units hole, units block, units size,
                          size_t size_class)
{
    units back = listed_below(heap, hole, size_class);
    if (!points_back(heap, LINK_AFTER(size_class, back), listed_after(heap, size_class, back))) {
        (void)stop(heap);
        return false;
    }
    attach(heap, block, size, size_class, back);
    return true;
}

/* Makes a free block of one end of the hole. */
/*@ requires consistent(heap) && hole == hole_start && can_be_free(block, size);
    GIVES(block, size);
    ensures \result != 0; */
INLINE bool enlist_inline(tagheap *heap, units hole, units block, units size)
{
    //@ ghost fits_a_class(heap, size);
    size_t size_class = class_of(size);
    units first = first_on_list(heap, size_class);
    //@ assert first != 0 ==> IS_BLOCK(first);
    if (RARELY(follows_policy(heap, TAGHEAP_FIRST_FIT)) && first != 0 && first < hole)
        return enlist_in_order(heap, hole, block, size, size_class);
    if (!points_back(heap, HEADS + size_class, first)) {
        (void)stop(heap);
        return false;
    }
    attach(heap, block, size, size_class, 0);
    return true;
}

/* The same in one copy, which all calls but free share. */
/*@ requires consistent(heap) && hole == hole_start && can_be_free(block, size);
    GIVES(block, size);
    ensures \result != 0; */
ONE_COPY bool enlist(tagheap *UNALIASED heap, units hole, units block, units size)
{
    return enlist_inline(heap, hole, block, size);
}

#endif
