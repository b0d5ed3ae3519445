/* Who is calling, and for what. With no option that is one pointer, which stays in a register. */
#ifndef TAGHEAP_SYSTEM_CONTEXT_H
#define TAGHEAP_SYSTEM_CONTEXT_H

#include "../heap/parts.h"

/* newlib's state for the calling thread. It is NULL in a call by one of the kernel's names. */
typedef struct _reent *thread;

#if DEBUGS || NAMES_BANKS
typedef struct {
    thread of;
    uintptr_t owner;
    const tagheap_bank *bank; /* the one bank to use, or NULL for any that is not reserved */
} context;
/* For the function that the program itself calls. */
#define CALLED_BY(thread)                                                                          \
    ((context){thread, DEBUGS ? as_number(__builtin_return_address(0)) : 0, NULL})
#define THREAD_OF(caller) ((caller).of)
#else
typedef thread context;
#define CALLED_BY(thread) (thread)
#define THREAD_OF(caller) (caller)
#endif

#endif
