/* How every call that changes the heap begins and ends. */
#ifndef TAGHEAP_HEAP_VISIT_H
#define TAGHEAP_HEAP_VISIT_H

#include "busy.h"
#include "history.h"

/* Ends any call but the usual one. `ptr` is the call's own. */
APART void finish(tagheap_status status, outcome what, void *ptr, context caller)
{
    if (status != TAGHEAP_REENTERED) {
        keep_history(status, what);
        status = damage_or(status);
#if DEBUGS
        if (status == TAGHEAP_OK) {
            status = waiting_fault;
            ptr = suspect.data;
        }
        waiting_fault = TAGHEAP_OK;
#endif
        lower_flag();
    }
    unlock(caller);
    if (status == TAGHEAP_OK)
        return;
    report(status, ptr);
#if DEBUGS
    suspect.data = NULL;
#endif
}

/* Ends a call that `home` has served at once. */
THIN void leave(context caller, outcome what)
{
    if (DEBUGS || (NAMES_BANKS && first_other_bank() != NULL)) {
        finish(TAGHEAP_OK, what, NULL, caller);
    } else {
        lower_flag();
        unlock(caller);
    }
}

/* False if this call has cut into another. It must then end with TAGHEAP_REENTERED. */
THIN bool enter(context caller)
{
    lock(caller);
    return raise_flag();
}

/* For the calls that only read, so that they see the memory that a request would. */
APART void start_if_needed(context caller)
{
    if (!needs_start())
        return;
    tagheap_status status = enter(caller) ? TAGHEAP_OK : TAGHEAP_REENTERED;
    if (status == TAGHEAP_OK && needs_start())
        status = start_memory();
    finish(status, NO_CHANGE, NULL, caller);
}

#endif
