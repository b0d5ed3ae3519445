/* A heap that the C library has to itself: under its lock, and with its hooks. */
#ifndef TAGHEAP_SYSTEM_LIBC_ALONE_H
#define TAGHEAP_SYSTEM_LIBC_ALONE_H

#include "libc.h"

#ifdef TAGHEAP_LIBC_RECORD
#include "../tagheap_recorder.h"
#define RECORD(call) tagheap_record_##call
#else
#define RECORD(call) ((void)0)
#endif

#define PORT(name) tagheap_libc_##name
#define PORT_CALLER LIBC_CALLER
#define PORT_DATA
#define IS_KERNEL(caller) false
#define KEPT_ALIGNMENT 1
#define CLEARS_ON_FREE false
#define TASKS_MAY_HAVE_NO_LOCK 1
#define TRACED(size) 0
#define TRACE_TAKE(ptr, size) ((void)0)
#define TRACE_GIVE(ptr, size) ((void)(size))

THIN void lock(context caller)
{
    LOCK(THREAD_OF(caller));
}

THIN void unlock(context caller)
{
    UNLOCK(THREAD_OF(caller));
}

THIN void refuse(context caller)
{
    set_errno(caller, ENOMEM);
}

THIN void report(tagheap_status status, void *ptr)
{
    tagheap_libc_fault(status, ptr);
}

#endif
