/* Freeing. */
#ifndef TAGHEAP_HEAP_GIVE_H
#define TAGHEAP_HEAP_GIVE_H

#include "payload.h"
#include "visit.h"

/* For a pointer that `home` has refused with `status`. */
APART void give_elsewhere(tagheap_status status, void *ptr, context caller)
{
    tagheap_bank *bank = other_owner_of(ptr);
    size_t size = TRACED(whole_size(ptr));
    if (bank != NULL && (status = tagheap_free(&bank->heap, ptr)) == TAGHEAP_OK) {
        RECORD(free(ptr));
        TRACE_GIVE(ptr, size);
    }
    finish(status, ptr, caller, FREEING);
}

FLAT void give(context caller, void *ptr)
{
    if (ptr == NULL)
        return;
    if (!enter(caller)) {
        finish(TAGHEAP_REENTERED, ptr, caller, NO_CHANGE);
        return;
    }
    size_t size = TRACED(whole_size(ptr));
    tagheap_status status = tagheap_free(&home.heap, ptr);
    if (UNUSUAL(status != TAGHEAP_OK)) {
        give_elsewhere(status, ptr, caller);
        return;
    }
    RECORD(free(ptr));
    TRACE_GIVE(ptr, size);
    leave(caller);
}

#endif
