/* With TAGHEAP_DEBUG: what a program can ask about one block, all live ones, or the heap's health. */
#ifndef TAGHEAP_API_DEBUG_H
#define TAGHEAP_API_DEBUG_H

#include "../debug/inspect.h"
#include "../heap/call.h"
#include "export.h"

/*% requires at_rest;
    assigns locks;
    ensures unlocked: at_rest; */
EXPORT(TAGHEAP_OWN(describe)) tagheap_block_info TAGHEAP_OWN(describe)(const void *ptr)
{
    lock_heap(own_caller());
    tagheap_block_info info = describe_block(&bank_of(ptr)->heap, ptr);
    unlock_heap(own_caller());
    return info;
}

/*% requires at_rest;
    assigns locks;
    ensures unlocked: at_rest; */
EXPORT(TAGHEAP_OWN(caller)) uintptr_t TAGHEAP_OWN(caller)(const void *ptr, size_t depth)
{
    lock_heap(own_caller());
    uintptr_t address = read_caller(&bank_of(ptr)->heap, ptr, depth);
    unlock_heap(own_caller());
    return address;
}

/*% requires at_rest;
    ensures unlocked: at_rest;
    ensures stopped: respects_stop{Pre, Post}; */
EXPORT(TAGHEAP_OWN(set_owner)) tagheap_status TAGHEAP_OWN(set_owner)(void *ptr, const void *owner)
{
    return ptr != NULL ? note_owner(ptr, owner) : TAGHEAP_OK;
}

/*% assigns \nothing; */
EXPORT(TAGHEAP_OWN(mark)) uint32_t TAGHEAP_OWN(mark)(void)
{
    return last_serial;
}

/*% requires at_rest;
    assigns locks;
    ensures unlocked: at_rest;
    ensures inside: in_a_bank(\result.data, \result.size); */
EXPORT(TAGHEAP_OWN(next_live_since))
tagheap_block_info TAGHEAP_OWN(next_live_since)(const void *after, uint32_t mark)
{
    tagheap_block_info info = {0};
    lock_heap(own_caller());
    const tagheap_bank *bank = bank_of(after);
    //% ghost int64_t k = index_of(bank);
    /*% loop invariant is_at(bank, k) && in_a_bank(info.data, info.size);
        loop assigns bank, k, info;
        loop variant k; */
    for (; bank != NULL && info.data == NULL; bank = next_bank(bank) /*% ghost (k--) */)
        info = first_live_in(&bank->heap, after, mark);
    unlock_heap(own_caller());
    return info;
}

/*% requires at_rest;
    assigns locks;
    ensures unlocked: at_rest;
    ensures inside: in_a_bank(\result.data, \result.size); */
EXPORT(TAGHEAP_OWN(next_live)) tagheap_block_info TAGHEAP_OWN(next_live)(const void *after)
{
    return TAGHEAP_OWN(next_live_since)(after, 0);
}

/*% requires at_rest;
    ensures unlocked: at_rest;
    ensures stopped: respects_bar{Pre, Post}; */
EXPORT(TAGHEAP_OWN(check_slice)) tagheap_status TAGHEAP_OWN(check_slice)(size_t words)
{
    if (!may_begin(own_caller(), NULL))
        return TAGHEAP_REENTERED;
    //% ghost int64_t k = (int64_t)others;
    /*% loop invariant is_at(bank, k);
        loop assigns bank, k, words, next_slice, waiting_fault, suspect;
        loop variant k; */
    for (const tagheap_bank *bank = &main_bank; bank != NULL;
         bank = next_bank(bank) /*% ghost (k--) */)
        if ((words = check_slice_of(&bank->heap, words)) == 0)
            break;
    tagheap_status status = fault_in_slice();
    end_call(TAGHEAP_OK, NULL, own_caller(), outcome_unchanged);
    return status;
}

#endif
