/* The errno, sbrk, lock and rules of newlib, newlib-nano and picolibc. */
#ifndef TAGHEAP_SYSTEM_LIBC_H
#define TAGHEAP_SYSTEM_LIBC_H

#include <errno.h>
#include <malloc.h>
#include <stdlib.h>

#include "context.h"

#if defined(__PICOLIBC__)
#include <sys/lock.h>
void *sbrk(ptrdiff_t more);
#define LIBC_CALLER CALLED_BY((thread)1) // NOLINT(*-no-int-to-ptr): anything but NULL
#define LOCK(thread) ((void)(thread), __LIBC_LOCK())
#define UNLOCK(thread) ((void)(thread), __LIBC_UNLOCK())
#define SBRK(thread, more) ((void)(thread), sbrk(more))
#define SET_ERRNO(thread, code) ((void)(thread), errno = (code))
#define MALLOC_ZEROES true
#define REALLOC_TO_0_FREES true

#elif defined(__NEWLIB__)
#include <reent.h>
#define LIBC_CALLER CALLED_BY(_REENT)
#define LOCK(thread) __malloc_lock(thread)
#define UNLOCK(thread) __malloc_unlock(thread)
#define SBRK(thread, more) _sbrk_r(thread, more)
#define SET_ERRNO(thread, code) (__errno_r(thread) = (code))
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

THIN void set_errno(context caller, int code)
{
    SET_ERRNO(THREAD_OF(caller), code);
}

#endif
