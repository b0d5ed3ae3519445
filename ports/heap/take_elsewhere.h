/* All that waits behind a failed request: starting, 0 bytes, other banks, growing and faults. */
#ifndef TAGHEAP_HEAP_TAKE_ELSEWHERE_H
#define TAGHEAP_HEAP_TAKE_ELSEWHERE_H

#include "payload.h"
#include "visit.h"

/* Entered with the lock held, and releases it. */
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

/* The one copy for requests with no alignment, which keeps all this out of the usual call. */
APART void *take_again(context caller, size_t size)
{
    return take_elsewhere(caller, ANY_ALIGNMENT, size);
}

#endif
