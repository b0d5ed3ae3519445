/* How every call that changes the heap begins and ends. */
#ifndef TAGHEAP_HEAP_VISIT_H
#define TAGHEAP_HEAP_VISIT_H

#include "busy.h"
#include "history.h"

THIN void leave(context caller)
{
    lower_flag();
    unlock(caller);
}

/* Ends any call but the usual one. `ptr` is the call's own. The result is always NULL. */
APART void *finish(tagheap_status status, void *ptr, context caller, outcome what)
{
    if (status != TAGHEAP_REENTERED) {
        keep_history(status, what);
        status = damage_or(status);
        lower_flag();
    }
    unlock(caller);
    if (status != TAGHEAP_OK)
        report(status, ptr);
    if (what >= REFUSED)
        refuse(caller);
    return NULL;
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
    finish(status, NULL, caller, NO_CHANGE);
}

#endif
