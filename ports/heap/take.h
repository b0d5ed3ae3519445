/* Allocating. */
#ifndef TAGHEAP_HEAP_TAKE_H
#define TAGHEAP_HEAP_TAKE_H

#include "payload.h"
#include "retry.h"
#include "visit.h"

/* All that waits behind a failed request: starting, 0 bytes, other banks, growing and faults. */
FLAT void *take_elsewhere(context caller, size_t alignment, size_t asked)
{
    size_t size = asked == 0 && !IS_KERNEL(caller) ? 1 : asked;
    tagheap_status status = TAGHEAP_OK;
    tagheap_bank *bank = size != asked ? &home : first_other_bank();
    if (needs_start()) {
        status = start_memory();
        bank = &home;
    }
    void *ptr = NULL;
    /*% loop invariant TAKING && 0 <= round <= GROWTH_ROUNDS;
        loop invariant ptr == \null && (bank == \null || is_bank(bank));
        loop variant GROWTH_ROUNDS - round; */
    /*@ loop invariant ptr == \null && 0 <= round <= GROWTH_ROUNDS && SERVING;
        loop variant GROWTH_ROUNDS - round; */
    for (int round = 0;; round++) {
        //% ghost int64_t k = index_of(bank);
        /*% loop invariant TAKING && ptr == \null && is_at(bank, k) && round == \at(round, LoopEntry);
            loop variant k; */
        /*@ loop invariant ptr == \null && round == \at(round, LoopEntry) && SERVING; ONE_STEP; */
        for (; bank != NULL; bank = next_bank(bank) /*% ghost (k--) */) {
            //% ghost stands_apart(bank);
            if (serves(bank, caller))
                ptr = new_block(&bank->heap, caller, alignment, DEBUGS ? asked : size);
            //% assert ptr != \null ==> within(&chain[k]->heap, ptr, asked);
            if (ptr != NULL)
                break;
        }
        if (ptr != NULL || round == GROWTH_ROUNDS ||
            (bank = grow_memory(caller, room_for(alignment, size), 0, round != 0)) == NULL)
            break;
    }
    RECORD(alloc(ptr, alignment, asked));
    TRACE_TAKE(ptr, whole_size(ptr));
    finish(status, ptr != NULL ? ALLOCATED : size != 0 ? FAILED_FOR_ROOM : NO_CHANGE, NULL, caller);
    return ptr;
}

APART void *take_again(context caller, size_t size)
{
    return take_elsewhere(caller, 1, size);
}

/* The alignment is a power of two. */
FLAT void *take(context caller, size_t alignment, size_t size)
{
    //% ghost size_t tries = patience;
    /*% TRYING; */
    /*@ loop invariant KEPT(alignment); TRYING_ONCE; */
    for (;;) {
        if (!enter(caller)) {
            finish(TAGHEAP_REENTERED, NO_CHANGE, NULL, caller);
            break;
        }
        //% ghost stands_apart(&home);
        void *ptr = serves(&home, caller) ? new_block(&home.heap, caller, alignment, size) : NULL;
        if (!UNUSUAL(ptr == NULL)) {
            RECORD(alloc(ptr, alignment, size));
            TRACE_TAKE(ptr, whole_size(ptr));
            leave(caller, ALLOCATED);
            return ptr;
        }
        ptr = OPTIMISED && alignment <= TAGHEAP_ALIGNMENT ? take_again(caller, size)
                                                          : take_elsewhere(caller, alignment, size);
        if (ptr != NULL)
            return ptr;
        //% ghost patience = tries;
        if ((size == 0 && IS_KERNEL(caller)) || !wants_retry(alignment, size))
            break;
        //% ghost tries = patience;
    }
    refuse(caller);
    return NULL;
}

#endif
