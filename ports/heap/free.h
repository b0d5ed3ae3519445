/* Freeing: lock, give the block to the main bank, and unlock. */
#ifndef TAGHEAP_HEAP_FREE_H
#define TAGHEAP_HEAP_FREE_H

#include "call.h"
#include "notes.h"
#include "wipe.h"

/* For a pointer that the main bank has refused with `status`, or has not been given. It is entered
 * with the lock held, and releases it. */
/*@ requires working && status != TAGHEAP_OK && status != TAGHEAP_REENTERED;
    assigns locks, has_flag, faults, last_fault, last_culprit, main_bank.was_running;
    ensures ready && tells_hook{Pre, Post}(ptr); */
/*% requires changing && !is_cutting_in && ptr != \null && status != TAGHEAP_REENTERED;
    ensures unlocked: at_rest;
    ensures refused: refuses_if_bad{Pre, Post}(ptr); */
INLINE void free_slow_path(tagheap_status status, void *ptr, tagheap_caller caller)
{
    tagheap_bank *bank = has_fast_path() ? other_bank_of(ptr) : bank_of(ptr);
    if (bank != NULL) {
        size_t traced = traced_size(ptr);
        //% ghost stands_apart(bank);
        status = option_debug ? debug_free(&bank->heap, ptr) : tagheap_free(&bank->heap, ptr);
        //% assert handles_sound;
        if (status == TAGHEAP_OK)
            note_free(ptr, traced);
    }
    end_call(status, ptr, caller, outcome_freed);
}

/*@ requires ready && ptr != \null;
    ensures valid: ready;
    ensures effect: releases{Pre, Post}(ptr); */
/*% requires at_rest && ptr != \null;
    ensures unlocked: at_rest;
    ensures refused: refuses_if_bad{Pre, Post}(ptr); */
ALWAYS_INLINE void free_unwiped(tagheap_caller caller, void *ptr)
{
    if (!may_begin(caller, ptr))
        return;
    size_t traced = traced_size(ptr);
    //% ghost stands_apart(&main_bank);
    tagheap_status status = has_fast_path() ? tagheap_free(&main_bank.heap, ptr) : TAGHEAP_OUTSIDE;
    //% assert handles_sound;
    if (RARELY(status != TAGHEAP_OK)) {
        free_slow_path(status, ptr, caller);
        return;
    }
    note_free(ptr, traced);
    end_fast_call(caller);
}

/* As in heap_4, a block is wiped outside the lock. But first the call shows that it is not one to be
 * turned away. */
/*@ requires ready;
    ensures valid: ready;
    ensures effect: releases{Pre, Post}(ptr); */
/*% requires at_rest;
    ensures unlocked: at_rest;
    ensures refused: refuses_if_bad{Pre, Post}(ptr); */
ALWAYS_INLINE void deallocate(tagheap_caller caller, void *ptr)
{
    if (ptr == NULL)
        return;
    if (option_wipe) {
        if (!may_begin(caller, ptr))
            return;
        end_fast_call(caller);
        (void)zero_from(caller, ptr, 0);
    }
    free_unwiped(caller, ptr);
}

#endif
