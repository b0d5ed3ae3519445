/* How the public functions are linked. */
#ifndef TAGHEAP_API_EXPORT_H
#define TAGHEAP_API_EXPORT_H

#include "../platform/platform.h"

#include "../base/names.h"

/* The caller of the port's own functions, which follow the kernel's rules where there is one. */
/*% assigns \nothing; */
INLINE tagheap_caller own_caller(void)
{
    return option_freertos ? NULL : this_thread();
}

/* `used` keeps link-time optimisation from dropping what only the C library calls. A block's owner is
 * the return address, which inlining would make that of the caller's caller. */
#ifdef __ELF__
#define STRONG(name) __attribute__((used, noinline, section(".text." TAGHEAP_QUOTED(name))))
#else
#define STRONG(name) __attribute__((used, noinline))
#endif

/* A project may define any of these names for itself, as it may with the stock allocator. */
#define EXPORT(name) __attribute__((weak)) STRONG(name)

/* Only newlib knows of the _r forms. Two of them are the allocator itself, and are strong so that
 * linking newlib's own as well is an error, and not a mixture. */
#ifdef TAGHEAP_ON_NEWLIB
#define EXPORT_TO_NEWLIB EXPORT
#define STRONG_IN_NEWLIB STRONG
#else
#define EXPORT_TO_NEWLIB(name) INLINE
#define STRONG_IN_NEWLIB(name) INLINE
#endif

#define CALL_SITE __builtin_return_address(0)

/* The linker's --wrap=NAME does not reach a call within this file. So where the C library would call
 * NAME, this file calls __wrap_NAME if the program has one. The test is on a pointer, since WP takes
 * it that every function exists. */
#define MAY_BE_WRAPPED(name)                                                                       \
    extern __typeof__(name) __wrap_##name __attribute__((weak));                                   \
    static __typeof__(name) *const wrapper_of_##name = __wrap_##name

#endif
