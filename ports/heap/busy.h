/* A flag that is up during each call that changes the heap. The lock may be empty, and none keeps
 * out an interrupt, so this is what turns away a call that cuts into another. */
#ifndef TAGHEAP_HEAP_BUSY_H
#define TAGHEAP_HEAP_BUSY_H

#include "parts.h"

PORT_DATA static void *volatile busy; /* any address will do for up, and its own is at hand */

/* False if it was up already. An interrupt between the test and the store lowers the flag again
 * before it returns. A task with no lock may not, and to be sure of that takes an exchange. */
THIN bool raise_flag(void)
{
#if TASKS_MAY_HAVE_NO_LOCK && __GCC_ATOMIC_POINTER_LOCK_FREE == 2
    if (UNUSUAL(__atomic_exchange_n(&busy, (void *)&busy, __ATOMIC_RELAXED) != NULL))
        return false;
#else
    if (UNUSUAL(busy != NULL))
        return false;
    busy = (void *)&busy;
#endif
    __atomic_signal_fence(__ATOMIC_SEQ_CST);
    return true;
}

THIN void lower_flag(void)
{
    __atomic_signal_fence(__ATOMIC_SEQ_CST);
    busy = NULL;
}

#endif
