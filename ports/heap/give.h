/* Freeing. */
#ifndef TAGHEAP_HEAP_GIVE_H
#define TAGHEAP_HEAP_GIVE_H

#include "payload.h"
#include "visit.h"

/* For a pointer that `home` has refused with `status`. */
THIN void give_elsewhere(tagheap_status status, void *ptr, context caller)
{
    tagheap_bank *bank = other_owner_of(ptr);
    size_t size = TRACED(whole_size(ptr));
    //% ghost if (bank != NULL) stands_apart(bank);
    if (bank != NULL && (status = free_block(&bank->heap, ptr)) == TAGHEAP_OK) {
        RECORD(free(ptr));
        TRACE_GIVE(ptr, size);
    }
    finish(status, FREEING, ptr, caller);
}

FLAT void give(context caller, void *ptr)
{
    if (ptr == NULL)
        return;
    if (WIPES)
        zero_from(caller, ptr, 0);
    if (!enter(caller)) {
        finish(TAGHEAP_REENTERED, NO_CHANGE, ptr, caller);
        return;
    }
    size_t size = TRACED(whole_size(ptr));
    //% ghost stands_apart(&home);
    tagheap_status status = free_block(&home.heap, ptr);
    //% assert handles_sound;
    if (UNUSUAL(status != TAGHEAP_OK)) {
        give_elsewhere(status, ptr, caller);
        return;
    }
    RECORD(free(ptr));
    TRACE_GIVE(ptr, size);
    leave(caller, FREEING);
}

#endif
