/* FreeRTOS's heap interface on tagheap. Use this one file in place of heap_4.c or heap_5.c. It reads
 * FreeRTOSConfig.h as they do. The options:
 *   -DTAGHEAP_ONLY_POLICY=TAGHEAP_BOUNDED_FIT  or another policy in place of segregated fit
 *   -DTAGHEAP_FREERTOS_HEAP_5                  leave out the array of configTOTAL_HEAP_SIZE
 *   -DTAGHEAP_FREERTOS_MAX_REGIONS=N           room for more regions than 8, or fewer
 *   -DTAGHEAP_FREERTOS_RECORD                  call tagheap_record_line for each call
 *   -DTAGHEAP_FREERTOS_MALLOC                  the C library's malloc family too, from the same heap
 *   -DTAGHEAP_BANKS                            add, reserve and name banks
 *   -DTAGHEAP_WIPE                             zero what is freed
 *   -DTAGHEAP_DEBUG                            guard bytes, fill patterns and owners
 * SPDX-License-Identifier: MIT */
// clang-format off
#include "heap/embedded.h"
#include "calls/init.h"
#include "calls/alloc.h"
#include "calls/aligned_alloc.h"
#include "calls/free.h"
#include "calls/realloc.h"
#include "calls/stats.h"
#include "calls/status.h"

/* FreeRTOSConfig.h often brings in a vendor's headers, which may have macros of these names. */
#undef INLINE
#undef PUBLIC

#include "system/scheduler.h"
#include "blocks/bytes.h"
#if DEBUGS
#include "debug/blocks.h"
#else
#include "blocks/plain.h"
#endif
#include "memory/kernel.h"
#include "names/freertos.h"
#ifdef TAGHEAP_FREERTOS_MALLOC
#include "names/malloc.h"
#endif
#include "names/extras.h"
