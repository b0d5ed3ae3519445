/* Allocating. */
#ifndef TAGHEAP_HEAP_TAKE_H
#define TAGHEAP_HEAP_TAKE_H

#include "payload.h"
#include "visit.h"

/* Where the alignment is a constant, only one of the two is linked. */
#define TAKE_FROM(bank, alignment, size)                                                           \
    ((alignment) <= TAGHEAP_ALIGNMENT ? tagheap_alloc(&(bank)->heap, size)                         \
                                      : tagheap_aligned_alloc(&(bank)->heap, alignment, size))

/* All that waits behind a failed request: starting, 0 bytes, other banks, growing and faults. */
FLAT void *take_elsewhere(context caller, size_t alignment, size_t asked)
{
    size_t size = asked == 0 && EMPTY_GETS_A_BLOCK ? 1 : asked;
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
        /*% loop invariant TAKING && is_at(bank, k) && round == \at(round, LoopEntry);
            loop variant k; */
        /*@ loop invariant round == \at(round, LoopEntry) && SERVING; ONE_STEP; */
        for (; bank != NULL && ptr == NULL; bank = next_bank(bank) /*% ghost (k--) */) {
            //% ghost stands_apart(bank);
            ptr = TAKE_FROM(bank, alignment, size);
            //% assert ptr != \null ==> within(&chain[k]->heap, ptr, asked);
        }
        if (ptr != NULL || round == GROWTH_ROUNDS ||
            (bank = grow_memory(caller, room_for(alignment, size), 0, round != 0)) == NULL)
            break;
    }
    RECORD(alloc(ptr, alignment, asked));
    TRACE_TAKE(ptr, whole_size(ptr));
    finish(status, NULL, caller, ptr != NULL ? ALLOCATED : size != 0 ? FAILED_FOR_ROOM : REFUSED);
    return ptr;
}

APART void *take_again(context caller, size_t size)
{
    return take_elsewhere(caller, 1, size);
}

/* The alignment is a power of two. */
FLAT void *take(context caller, size_t alignment, size_t size)
{
    if (!enter(caller))
        return finish(TAGHEAP_REENTERED, NULL, caller, REFUSED);
    void *ptr = TAKE_FROM(&home, alignment, size);
    if (UNUSUAL(ptr == NULL))
        return OPTIMISED && alignment <= TAGHEAP_ALIGNMENT
                   ? take_again(caller, size)
                   : take_elsewhere(caller, alignment, size);
    RECORD(alloc(ptr, alignment, size));
    TRACE_TAKE(ptr, whole_size(ptr));
    leave(caller);
    return ptr;
}

#endif
