/* Where a new free block goes on a list that is in address order, as first fit's are. */
#ifndef TAGHEAP_BLOCKS_PLACE_H
#define TAGHEAP_BLOCKS_PLACE_H

#include "lists.h"

/* How far an ordered list is walked before the walk through memory joins in. */
#define LIST_HEAD_START 12

/* The last block below the hole on the ordered list of `size_class`, or 0. A long walk up the list
 * is raced by a walk down through memory: the longer the list, the nearer its members lie. */
/*@ requires consistent(heap) && ORDERED(heap) != 0 && size_class < heap->classes;
    requires hole == hole_start && !NO_HOLE;
    assigns \nothing;
    ensures \result != 0 ==> IS_FREE(\result) && bin[\result] == size_class;
    ensures \let forward = \result == 0 ? head[size_class] : next[\result];
      \result < hole && (forward == 0 || hole_end <= forward); */
static OWN_SECTION units listed_below(const tagheap *heap, units hole, size_t size_class)
{
    units back = 0;
    units forward = first_on_list(heap, size_class);
    size_t link = HEADS + size_class;
    units near = hole;
    size_t head_start = LIST_HEAD_START;
    /*@ loop invariant back < hole && (back != 0 ==> IS_FREE(back) && bin[back] == size_class);
        loop invariant forward != 0 ==> IS_FREE(forward) && bin[forward] == size_class;
        loop invariant forward == (back == 0 ? head[size_class] : next[back]);
        loop invariant forward != 0 ==> back < forward && mirrors(heap, link, forward);
        loop invariant near <= hole && edge(heap, near);
        loop assigns back, forward, link, near, head_start;
        loop variant hole - back; */
    /*% loop invariant back < hole && near <= hole && head_start <= LIST_HEAD_START;
        loop invariant link < LIVE_MAP(heap->end) && forward == heap->words[link];
        loop invariant back == 0 || led_to(heap, back) || tags_agree(heap, back, 1);
        loop assigns back, forward, link, near, head_start;
        loop variant hole - back; */
    while (back < forward && forward < hole && points_back(heap, link, forward)) {
        back = forward;
        if (head_start != 0) {
            head_start--;
        } else if (near > back) {
            units size = size_before(heap, near);
            near -= size;
            //@ assert IS_BLOCK(back) && back <= near && heap->words[HEADER(near)] == TAG(near);
            if (size != 0 && near > back && header_of(heap, near) % 2 != 0 &&
                class_of(size) == size_class)
                back = near;
        }
        link = FORWARD_LINK(back);
        forward = next_on_list(heap, back);
    }
    //@ assert forward != 0 ==> IS_BLOCK(forward);
    return back;
}

#endif
