/* The thread and errno of newlib, of picolibc, or of any other C library or none. */
#ifndef TAGHEAP_PLATFORM_LIBC_H
#define TAGHEAP_PLATFORM_LIBC_H

#include "interface.h"

#if defined(TAGHEAP_ON_NEWLIB) || defined(TAGHEAP_ON_PICOLIBC)
#include <malloc.h>
#include <stdlib.h>
#elif !defined(ENOMEM) /* with no errno.h, posix_memalign still returns these */
#define ENOMEM 12
#define EINVAL 22
#endif

#ifdef TAGHEAP_ON_NEWLIB
#include <reent.h>

/* This leads the linker past _printf_common, if there is one. See is_full_newlib. */
#if !defined(_NANO_MALLOC) && !defined(_NANO_FORMATTED_IO) && defined(__ELF__)
__asm__(".globl sniprintf");
#endif
#endif

static inline tagheap_caller this_thread(void)
{
#ifdef TAGHEAP_ON_NEWLIB
    return _REENT;
#else
    return (tagheap_caller)(const void *)""; /* there is no state to pass, so any address will do */
#endif
}

static inline int swap_errno(tagheap_caller caller, int code)
{
    int old = 0;
#if defined(TAGHEAP_ON_NEWLIB)
    old = __errno_r(caller), __errno_r(caller) = code;
#elif defined(errno)
    old = errno, errno = code;
#endif
    (void)caller, (void)code;
    return old;
}

#endif
