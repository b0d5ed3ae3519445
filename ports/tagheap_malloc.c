/* The malloc family on tagheap. Add this one file to the build. Under newlib, newlib-nano and picolibc,
 * memory comes from the project's sbrk. Elsewhere, give it an array or banks. The options:
 *   -DTAGHEAP_HEAP_BYTES=N                     a static array in place of sbrk
 *   -DTAGHEAP_NO_LIBC                          no C library is linked, though its headers are there
 *   -DTAGHEAP_ONLY_POLICY=TAGHEAP_BOUNDED_FIT  or another policy in place of segregated fit
 *   -DTAGHEAP_LIBC_RECORD                      call tagheap_record_line for each call
 *   -DTAGHEAP_BANKS                            add, reserve and name banks
 *   -DTAGHEAP_WIPE                             zero what is freed
 *   -DTAGHEAP_DEBUG                            canaries, fill patterns and owners
 *   -DTAGHEAP_DEBUG_FRAMES=N                   and up to N callers for each owner
 * SPDX-License-Identifier: MIT */
#if !defined(__STDC_VERSION__) || __STDC_VERSION__ < 199901L
#error "tagheap needs C99 or later: compile this file with -std=c99"
#else
#define TAGHEAP_EMBEDDED
#define TAGHEAP_MAY_GROW
#include "platform/platform.h" /* first, since it reads the project's own headers */

#include "api/mallinfo.h"
#include "api/malloc.h"
#include "api/memalign.h"
#include "api/questions.h"
#ifdef TAGHEAP_BANKS
#include "api/banks.h"
#endif
#ifdef TAGHEAP_DEBUG
#include "api/debug.h"
#endif
#endif
