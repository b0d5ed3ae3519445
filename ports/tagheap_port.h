/* What the libc and FreeRTOS ports share.
 * SPDX-License-Identifier: MIT */
#ifndef TAGHEAP_PORT_H
#define TAGHEAP_PORT_H

#include "tagheap_regions.h"

#ifndef TAGHEAP_PORT_POLICY
#ifdef TAGHEAP_ONLY_POLICY
#define TAGHEAP_PORT_POLICY TAGHEAP_ONLY_POLICY
#else
#define TAGHEAP_PORT_POLICY TAGHEAP_FIRST_FIT
#endif
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* Each port calls its hook, outside its lock, for a bad pointer, for the call that finds a bank
 * damaged, and for a heap that cannot be started. `ptr` is the call's own, or NULL if it has none.
 * Define one to replace the default, which is abort for libc and configASSERT for FreeRTOS. If it
 * returns, the call has failed or done nothing, unless another bank could serve it. */
void tagheap_libc_fault(tagheap_status status, void *ptr);
void tagheap_freertos_fault(tagheap_status status, void *ptr);

/* Define this to give malloc its memory, in place of the linker's symbols. It points *banks at a
 * static array, and returns how many there are. It may be called before main. */
size_t tagheap_libc_banks(tagheap_bank **banks);

/* For counters, walks and checks. Hold the port's lock for all but tagheap_regions_get_counters. */
const tagheap_regions *tagheap_libc_regions(void);
const tagheap_regions *tagheap_freertos_regions(void);

#ifdef __cplusplus
}
#endif

#endif
