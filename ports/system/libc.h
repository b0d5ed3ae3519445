/* The lock, errno, sbrk and the rules of newlib, newlib-nano and picolibc. */
#ifndef TAGHEAP_SYSTEM_LIBC_H
#define TAGHEAP_SYSTEM_LIBC_H

#include <errno.h>
#include <malloc.h>
#include <stdlib.h>

#include "../heap/parts.h"

#ifdef TAGHEAP_LIBC_RECORD
#include "../tagheap_recorder.h"
#define RECORD(call) tagheap_record_##call
#else
#define RECORD(call) ((void)0)
#endif

#define PORT_DATA
#define EMPTY_GETS_A_BLOCK true
#define TASKS_MAY_HAVE_NO_LOCK 1
#define TRACED(size) 0
#define TRACE_TAKE(ptr, size) ((void)0)
#define TRACE_GIVE(ptr, size) ((void)(size))

#if defined(__PICOLIBC__)
#include <sys/lock.h>
void *sbrk(ptrdiff_t more);
typedef void *context;
#define CURRENT NULL
#define LOCK(caller) ((void)(caller), __LIBC_LOCK())
#define UNLOCK(caller) ((void)(caller), __LIBC_UNLOCK())
#define SBRK(caller, more) ((void)(caller), sbrk(more))
#define SET_ERRNO(caller, code) ((void)(caller), errno = (code))
#define MALLOC_ZEROES true
#define REALLOC_TO_0_FREES true

#elif defined(__NEWLIB__)
#include <reent.h>
typedef struct _reent *context;
#define CURRENT _REENT
#define LOCK(caller) __malloc_lock(caller)
#define UNLOCK(caller) __malloc_unlock(caller)
#define SBRK(caller, more) _sbrk_r(caller, more)
#define SET_ERRNO(caller, code) (__errno_r(caller) = (code))
#define MALLOC_ZEROES false
#if defined(_NANO_MALLOC) || defined(_NANO_FORMATTED_IO)
#define REALLOC_TO_0_FREES true
#else
/* Projects often compile with newlib's headers and link with newlib-nano. Only that has this
 * function, and the use of sniprintf in mstats makes the linker look at it. */
extern int _printf_common(void) __attribute__((weak));
static int (*const only_in_nano)(void) = _printf_common;
#define REALLOC_TO_0_FREES (only_in_nano != NULL)
#endif

#else
#error "this malloc is for newlib, newlib-nano and picolibc"
#endif

THIN void lock(context caller)
{
    LOCK(caller);
}

THIN void unlock(context caller)
{
    UNLOCK(caller);
}

#ifndef TAGHEAP_HEAP_BYTES
/* The old break, or NULL if it cannot move. Some projects' sbrk says that with NULL too. */
THIN char *move_break(context caller, size_t more)
{
    void *start = SBRK(caller, (ptrdiff_t)more);
    return (uintptr_t)start != UINTPTR_MAX ? start : NULL;
}
#endif

THIN void set_errno(context caller, int code)
{
    SET_ERRNO(caller, code);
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
