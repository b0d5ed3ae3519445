/* FreeRTOS's heap interface on tagheap. Use this one file in place of heap_4.c or heap_5.c. It reads
 * FreeRTOSConfig.h as they do. The options:
 *   -DTAGHEAP_ONLY_POLICY=TAGHEAP_BOUNDED_FIT  or another policy in place of segregated fit
 *   -DTAGHEAP_FREERTOS_HEAP_5                  leave out the array of configTOTAL_HEAP_SIZE
 *   -DTAGHEAP_FREERTOS_MAX_REGIONS=N           room for more regions than 8, or fewer
 *   -DTAGHEAP_FREERTOS_RECORD                  call tagheap_record_line for each call
 *   -DTAGHEAP_FREERTOS_MALLOC                  the C library's malloc family too, from the same heap
 *   -DTAGHEAP_BANKS                            add, reserve and name banks
 *   -DTAGHEAP_WIPE                             zero what is freed
 *   -DTAGHEAP_DEBUG                            canaries, fill patterns and owners
 *   -DTAGHEAP_DEBUG_FRAMES=N                   and up to N callers for each owner
 * SPDX-License-Identifier: MIT */
#if !defined(__STDC_VERSION__) || __STDC_VERSION__ < 199901L
#error "tagheap needs C99 or later: compile this file with -std=c99"
#else
#define TAGHEAP_EMBEDDED
#define TAGHEAP_FOR_FREERTOS
#include "platform/platform.h" /* first, since it reads the project's own headers */

#include "api/freertos.h"
#ifdef TAGHEAP_FREERTOS_MALLOC
#include "api/mallinfo.h"
#include "api/malloc.h"
#include "api/memalign.h"
#endif
#include "api/questions.h"
#ifdef TAGHEAP_BANKS
#include "api/banks.h"
#endif
#ifdef TAGHEAP_DEBUG
#include "api/debug.h"
#endif
#endif
