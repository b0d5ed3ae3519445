/* How a request begins. A debug build first checks the memory that it would get, so that the fault
 * hook finds a write after free as it was made. */
#ifndef TAGHEAP_HEAP_REQUEST_H
#define TAGHEAP_HEAP_REQUEST_H

#include "call.h"

/*% requires changing && is_bank(bank) && 0 < room;
    ensures changing && keeps_lock{Pre, Post} && keeps_chain{Pre, Post} && respects_stop{Pre, Post}; */
OUT_OF_LINE bool look_ahead_in(tagheap_bank *bank, size_t room)
{
    //% ghost stands_apart(bank);
    bool is_done = look_ahead(&bank->heap, room);
    //% assert handles_sound;
    return is_done;
}

/* `ptr` is the block to resize, whose own bank comes first; or NULL. */
/*% requires changing;
    ensures changing && keeps_lock{Pre, Post} && respects_stop{Pre, Post}; */
OUT_OF_LINE bool finds_a_write_after_free(const void *ptr, const tagheap_bank *named,
                                          size_t alignment, size_t size)
{
    size_t room = debug_room_for(alignment, size);
    tagheap_bank *own = bank_of(ptr);
    checked_block = NULL;
    bool is_done = ptr != NULL && (size <= block_size(&own->heap, ptr) || look_ahead_in(own, room));
    //% ghost int64_t k = (int64_t)others;
    /*% loop invariant is_at(bank, k) && changing && keeps_lock{Pre, Here} && respects_stop{Pre, Here};
        loop invariant 0 < room;
        loop variant k; */
    for (tagheap_bank *bank = &main_bank; bank != NULL && !is_done;
         bank = next_bank(bank) /*% ghost (k--) */)
        is_done = may_serve(bank, named) && look_ahead_in(bank, room);
    return waiting_fault != TAGHEAP_OK;
}

/* As may_begin. */
/*@ requires is_unlocked && !is_cutting_in && option_debug == 0;
    assigns locks, has_flag;
    ensures \result != 0 && is_locked; */
/*% requires at_rest;
    ensures \result != 0 ? changing && !is_cutting_in : at_rest && is_cutting_in;
    ensures patience == \old(patience) && respects_bar{Pre, Post};
    ensures option_debug == 0 ==> leaves_alone{Pre, Post};
    ensures is_bad_alone{Pre}(ptr) ==> is_bad_alone(ptr); */
ALWAYS_INLINE bool may_request(tagheap_caller caller, void *ptr, const tagheap_bank *named,
                               size_t alignment, size_t size)
{
    if (!may_begin(caller, ptr))
        return false;
    if (!option_debug || !finds_a_write_after_free(ptr, named, alignment, size))
        return true;
    end_call(TAGHEAP_OK, NULL, caller, outcome_unchanged);
    return may_begin(caller, ptr);
}

#endif
