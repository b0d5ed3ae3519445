/* Allocating: lock, ask the main bank, and unlock. All else waits behind a request that fails. */
#ifndef TAGHEAP_HEAP_ALLOC_H
#define TAGHEAP_HEAP_ALLOC_H

#include "grow.h"
#include "notes.h"
#include "request.h"

/* The C libraries give a block for 0 bytes, and the kernel does not. */
/*@ assigns \nothing;
    ensures \result != 0 <==> is_request(caller, size); */
/*% assigns \nothing;
    ensures option_freertos == 0 ==> \result != 0; */
INLINE bool is_request(tagheap_caller caller, size_t size)
{
    return size != 0 || !option_freertos || caller != NULL;
}

/* Asks each bank in turn, from `bank` on. */
/*@ requires working && may_use_main_bank(bank) && may_use_main_bank(named);
    ensures working && keeps_counts{Pre, Post};
    ensures effect: served{Pre, Post}(\result, alignment, size);
    ensures complete: \result == \null && size != 0 && (bank != \null || has_no_room{Pre}(alignment, size)) ==>
      has_no_room(alignment, size); */
/*% requires changing && !is_cutting_in && (bank == \null || is_bank(bank));
    ensures changing && keeps_lock{Pre, Post} && sbrk_bytes == \old(sbrk_bytes);
    ensures inside: in_a_running_bank(\result, size);
    ensures refused: refuses{Pre, Post}(\result); */
ALWAYS_INLINE void *ask_banks(tagheap_bank *bank, const tagheap_bank *named, size_t alignment,
                              size_t size)
{
    //% ghost int64_t k = index_of(bank);
    /*% loop invariant is_at(bank, k) && size == \at(size, Pre);
        loop invariant changing && keeps_lock{Pre, Here} && sbrk_bytes == \at(sbrk_bytes, Pre);
        loop invariant respects_bar{Pre, Here};
        loop variant k; */
    /*@ loop invariant working && keeps_counts{Pre, Here} && all_kept{Pre, Here};
        loop invariant may_use_main_bank(bank) && may_use_main_bank(named);
        loop invariant size == \at(size, Pre) && alignment == \at(alignment, Pre);
        loop invariant bank == \null && size != 0 && (\at(bank, Pre) != \null || has_no_room{Pre}(alignment, size)) ==>
          has_no_room(alignment, size);
        loop variant bank != \null ? 1 : 0; */
    for (; bank != NULL; bank = next_bank(bank) /*% ghost (k--) */) {
        //% ghost stands_apart(bank);
        void *ptr = may_serve(bank, named) ? new_block(&bank->heap, alignment, size) : NULL;
        //% assert handles_sound;
        //% assert ptr != \null ==> running(&chain[k]->heap) && within(&chain[k]->heap, ptr, size);
        if (ptr != NULL)
            return ptr;
    }
    return NULL;
}

/* Starts the heap, asks the other banks, and grows. It is entered with the lock held, and releases it. */
/*@ requires working && may_use_main_bank(named) && (size != 0 ==> has_no_room(alignment, size));
    ensures valid: ready;
    ensures effect: serves{Pre, Post}(\result, alignment, size);
    ensures complete: \result == \null && is_request(caller, size) ==> is_full(alignment, size); */
/*% requires changing && !is_cutting_in;
    ensures unlocked: at_rest && patience == \old(patience);
    ensures inside: in_a_running_bank(\result, size);
    ensures refused: refuses{Pre, Post}(\result); */
ALWAYS_INLINE void *search_for_room(tagheap_caller caller, const tagheap_bank *named,
                                    size_t alignment, size_t size)
{
    size_t wanted = size == 0 && is_request(caller, size) && !option_debug ? 1 : size;
    tagheap_bank *bank = has_fast_path() && wanted == size ? first_other_bank() : &main_bank;
    tagheap_status status = TAGHEAP_OK;
    if (needs_start()) {
        status = start_memory();
        bank = &main_bank;
    }
    void *ptr = NULL;
    /*% loop invariant changing && patience == \at(patience, Pre) && (bank == \null || is_bank(bank));
        loop invariant ptr == \null && size == \at(size, Pre) && size <= wanted;
        loop invariant option_freertos == 0 && option_debug == 0 ==> 0 < wanted;
        loop invariant status != TAGHEAP_REENTERED;
        loop invariant respects_bar{Pre, Here};
        loop variant most_sbrk_bytes - sbrk_bytes; */
    /*@ loop invariant working && faults == \at(faults, Pre) && all_kept{Pre, Here};
        loop invariant ptr == \null && status == TAGHEAP_OK && may_use_main_bank(bank) && may_use_main_bank(named);
        loop invariant size == \at(size, Pre) && alignment == \at(alignment, Pre);
        loop invariant is_request(caller, size) ? wanted == GREATER(size, 1) : wanted == 0;
        loop invariant caller == \at(caller, Pre);
        loop invariant bank == \null && wanted != 0 ==> has_no_room(alignment, wanted);
        loop variant most_sbrk_bytes - sbrk_bytes; */
    while ((!option_debug || is_request(caller, size)) &&
           (ptr = ask_banks(bank, named, alignment, wanted)) == NULL && option_sbrk &&
           !option_freertos && grow_heap(caller, named, room_for(alignment, wanted), 0))
        bank = &main_bank;
    if (ptr == NULL)
        count_failure();
    note_alloc(ptr, alignment, size);
    end_call(status, NULL, caller, ptr != NULL ? outcome_allocated : outcome_no_room);
    return ptr;
}

/* The one copy of that for plain requests. It keeps it out of the usual call, and links no aligned one. */
/*@ requires working && (size != 0 ==> has_no_room(1, size));
    ensures valid: ready;
    ensures effect: serves{Pre, Post}(\result, 1, size);
    ensures complete: \result == \null && is_request(caller, size) ==> is_full(1, size); */
/*% requires changing && !is_cutting_in;
    ensures unlocked: at_rest && patience == \old(patience);
    ensures inside: in_a_running_bank(\result, size);
    ensures refused: refuses{Pre, Post}(\result); */
SLOW_PATH void *alloc_slow_path(tagheap_caller caller, size_t size)
{
    return search_for_room(caller, NULL, 1, size);
}

/* `named` is the one bank to use, or NULL for any that is not reserved. */
/*@ requires ready && may_use_main_bank(named);
    ensures valid: ready;
    ensures effect: serves{Pre, Post}(\result, alignment, size);
    ensures policy: fails_only_if_full{Pre, Post}(\result, alignment, size); */
/*% requires at_rest;
    ensures unlocked: at_rest;
    ensures inside: in_a_running_bank(\result, size);
    ensures refused: refuses{Pre, Post}(\result); */
ALWAYS_INLINE void *allocate(tagheap_caller caller, const tagheap_bank *named, size_t alignment,
                             size_t size)
{
    /*% loop invariant at_rest && size == \at(size, Pre) && respects_bar{Pre, Here};
        loop variant patience; */
    /*@ loop invariant ready && faults == \at(faults, Pre) && may_use_main_bank(named);
        loop invariant size == \at(size, Pre) && alignment == \at(alignment, Pre) && caller == \at(caller, Pre);
        loop invariant all_kept{Pre, Here} && same_policy_choices{Pre, Here};
        loop variant 0; */
    for (;;) {
        if (!may_request(caller, NULL, named, alignment, size))
            break;
        //% ghost stands_apart(&main_bank);
        void *ptr = has_fast_path() ? new_block(&main_bank.heap, alignment, size) : NULL;
        //% assert handles_sound;
        //% assert refuses{Pre, Here}(ptr);
        //@ assert chooses{Pre, Here}(ptr, alignment, size);
        if (!RARELY(ptr == NULL)) {
            note_alloc(ptr, alignment, size);
            end_fast_call(caller);
            return ptr;
        }
        ptr = named == NULL && alignment <= TAGHEAP_ALIGNMENT
                  ? alloc_slow_path(caller, size)
                  : search_for_room(caller, named, alignment, size);
        //@ assert fails_only_if_full{Pre, Here}(ptr, alignment, size);
        if (ptr != NULL)
            return ptr;
        if (!is_request(caller, size) || !wants_retry(alignment, size))
            break;
    }
    announce_failure(caller);
    return NULL;
}

#endif
