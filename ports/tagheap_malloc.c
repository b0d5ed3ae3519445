/* The malloc family of newlib, newlib-nano and picolibc, on tagheap. Add this one file to the build.
 * Memory comes from the project's sbrk, as for the library's own malloc. The options:
 *   -DTAGHEAP_HEAP_BYTES=N                     a static array in place of sbrk
 *   -DTAGHEAP_ONLY_POLICY=TAGHEAP_BOUNDED_FIT  or another policy in place of segregated fit
 *   -DTAGHEAP_LIBC_RECORD                      call tagheap_record_line for each call
 *   -DTAGHEAP_BANKS                            add, reserve and name banks
 *   -DTAGHEAP_WIPE                             zero what is freed
 *   -DTAGHEAP_DEBUG                            guard bytes, fill patterns and owners
 * SPDX-License-Identifier: MIT */
// clang-format off
#include "heap/embedded.h"
#include "calls/grow.h"
#include "calls/alloc.h"
#include "calls/aligned_alloc.h"
#include "calls/free.h"
#include "calls/realloc.h"
#include "calls/counters.h"
#include "calls/status.h"

#include "system/libc_alone.h"
#include "blocks/bytes.h"
#if DEBUGS
#include "debug/blocks.h"
#else
#include "blocks/plain.h"
#endif
#define KEEPS_HISTORY NAMES_BANKS
#ifdef TAGHEAP_HEAP_BYTES
#define MAY_HAVE_OTHER_BANKS NAMES_BANKS
#else
#define MAY_HAVE_OTHER_BANKS true
#endif
#include "heap/history.h"
#ifdef TAGHEAP_HEAP_BYTES
#include "memory/array.h"
#else
#include "memory/sbrk.h"
#endif
#include "names/malloc.h"
#include "names/extras.h"
// clang-format on

/* abort needs three system calls that a project may not have, so this does not bring it in. */
extern void abort(void) __attribute__((weak));

__attribute__((weak))
EXPORT(tagheap_libc_fault) void tagheap_libc_fault(tagheap_status status, void *ptr)
{
    (void)status;
    (void)ptr;
    if (abort != NULL)
        abort();
    __builtin_trap();
}
