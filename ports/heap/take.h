/* Allocating: lock, ask `home`, and unlock. */
#ifndef TAGHEAP_HEAP_TAKE_H
#define TAGHEAP_HEAP_TAKE_H

#include "retry.h"
#include "take_elsewhere.h"

/* The alignment is a power of two. */
FLAT void *take(context caller, size_t alignment, size_t size)
{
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
        if ((size == 0 && IS_KERNEL(caller)) || !wants_retry(alignment, size))
            break;
    }
    refuse(caller);
    return NULL;
}

#endif
