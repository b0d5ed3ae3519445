/* Checks the lists and the class map. The blocks are known to be right by now, so a link can be
 * validated in constant time. */
#ifndef TAGHEAP_CHECK_LISTS_H
#define TAGHEAP_CHECK_LISTS_H

#include "../blocks/read.h"
#include "verdict.h"

/*@ requires described(heap);
    assigns \nothing;
    ensures located: \result.index < REGION_WORDS(heap->end);
    ensures sound: PASSED ==> reads_as_class_map(heap->words, heap->classes, MAX_CLASSES);
    ensures complete: intact(heap) ==> PASSED; */
static OWN_SECTION verdict check_class_map(const tagheap *heap)
{
    /*@ loop invariant size_class <= MAX_CLASSES;
        loop invariant reads_as_class_map(heap->words, heap->classes, size_class);
        loop assigns size_class;
        loop variant MAX_CLASSES - size_class; */
    /*% loop assigns size_class;
        loop variant MAX_CLASSES - size_class; */
    for (size_t size_class = 0; size_class < MAX_CLASSES; size_class++) {
        //@ assert same(head[size_class], head[size_class]);
        bool in_use = size_class < (size_t)heap->classes && head_link(heap, size_class) != 0;
        if (map_bit(heap, CLASS_MAP, size_class) != in_use)
            return judge(TAGHEAP_BAD_CLASS_MAP, CLASS_MAP + size_class / 32);
    }
    return judge(TAGHEAP_OK, 0);
}

/* One step along a list. A cycle comes back to a block whose back link has already been matched
 * with another, so it needs no test of its own. */
/*@ requires blocks_checked(heap) && size_class < heap->classes && back < heap->end;
    assigns \nothing;
    ensures located: \result.index < REGION_WORDS(heap->end);
    ensures sound: PASSED ==> reads_as_link(heap, size_class, back, block);
    ensures complete: following_list(heap, size_class, back, block) && block != 0 ==> PASSED; */
static OWN_SECTION verdict check_link(const tagheap *heap, size_t size_class, units back,
                                      units block)
{
    if (!starts_free_block(heap, block))
        return judge(TAGHEAP_BAD_LINK, LINK_AFTER(size_class, back));
    units size = size_of(heap, block);
    if (back_link(heap, block) != LINK_AFTER(size_class, back))
        return judge(TAGHEAP_BAD_BACK_LINK, BACK_LINK(block));
    if (class_of(size) != size_class)
        return judge(TAGHEAP_WRONG_CLASS, HEADER(block));
    if (follows_policy(heap, TAGHEAP_FIRST_FIT) && block < back)
        return judge(TAGHEAP_BAD_ORDER, FORWARD_LINK(back));
    return judge(TAGHEAP_OK, 0);
}

/* Adds the blocks on one list to the `seen` free blocks. */
/*@ requires blocks_checked(heap) && size_class < heap->classes && lists_walked(heap, size_class);
    requires seen + COUNT(pending) == COUNT(spare) < MAX_UNITS;
    assigns LIST_MODEL, PENDING;
    ensures located: \result.index < REGION_WORDS(heap->end);
    ensures sound: PASSED ==> lists_walked(heap, size_class + 1) &&
      \result.free_blocks + COUNT(pending) == COUNT(spare);
    ensures complete: GIVEN ==> PASSED; */
static OWN_SECTION verdict check_list(const tagheap *heap, size_t size_class, size_t seen)
{
    units back = 0;
    units block = head_link(heap, size_class);
    //@ ghost begin_list(heap, size_class, block);
    /*@ loop invariant walked: list_walked(heap, size_class, back, block);
        loop invariant counted: seen + COUNT(pending) == COUNT(spare);
        loop assigns back, block, seen, LIST_MODEL, PENDING;
        loop variant COUNT(pending); */
    /*% loop invariant back < heap->end;
        loop assigns back, block, seen;
        loop variant MAX_UNITS - seen; */
    for (; block != 0 && seen < MAX_UNITS; seen++) {
        verdict found = check_link(heap, size_class, back, block);
        if (found.status != TAGHEAP_OK)
            return found;
        //@ ghost pass_link(heap, size_class, back, block);
        back = block;
        block = forward_link(heap, block);
    }
    //@ ghost end_list(heap, size_class, back);
    verdict counted = {TAGHEAP_OK, 0, 0, seen, 0};
    return counted;
}

/* Names a free block that nothing links to. There is none if the missing blocks form a ring. */
/*@ requires described(heap);
    assigns \nothing;
    ensures \result < REGION_WORDS(heap->end); */
static OWN_SECTION size_t find_unlinked(const tagheap *heap)
{
    units size = MIN_UNITS;
    /*@ loop invariant 0 < block <= heap->end;
        loop assigns block, size;
        loop variant heap->end - block + (size != 0 ? 1 : 0); */
    /*% loop invariant 0 < block <= heap->end;
        loop assigns block, size;
        loop variant heap->end - block + (size != 0 ? 1 : 0); */
    for (units block = first_of(heap); block < end_of(heap) && size != 0; block += size) {
        if (!marked_live(heap, block) && !is_led_to(heap, block))
            return HEADER(block);
        size = possible_size(heap, block);
    }
    return 0;
}

/*@ requires blocks_checked(heap) && (GIVEN ==> intact(heap)) && free_blocks == COUNT(spare);
    assigns LIST_MODEL, PENDING;
    ensures located: \result.index < REGION_WORDS(heap->end);
    ensures sound: PASSED ==> lists_correct(heap);
    ensures complete: GIVEN ==> PASSED; */
static OWN_SECTION verdict check_lists(const tagheap *heap, size_t free_blocks)
{
    size_t seen = 0;
    //@ ghost begin_lists(heap);
    /*@ loop invariant walked: size_class <= heap->classes && lists_walked(heap, size_class);
        loop invariant counted: seen + COUNT(pending) == COUNT(spare) < MAX_UNITS;
        loop assigns size_class, seen, LIST_MODEL, PENDING;
        loop variant heap->classes - size_class; */
    /*% loop assigns size_class, seen;
        loop variant heap->classes - size_class; */
    for (size_t size_class = 0; size_class < (size_t)heap->classes; size_class++) {
        verdict found = check_list(heap, size_class, seen);
        if (found.status != TAGHEAP_OK)
            return found;
        seen = found.free_blocks;
    }
    //@ ghost end_lists(heap);
    return seen == free_blocks ? judge(TAGHEAP_OK, 0)
                               : judge(TAGHEAP_UNLISTED, find_unlinked(heap));
}

#endif
