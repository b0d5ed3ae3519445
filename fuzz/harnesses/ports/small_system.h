/* What a drop-in calls, for the names harness: the locks, sbrk, the fault hook and the recorder. */
#ifndef FUZZ_PORTS_SMALL_SYSTEM_H
#define FUZZ_PORTS_SMALL_SYSTEM_H

#include "tagheap_port.h"

#ifdef TAGHEAP_FREERTOS_MALLOC
#define OWN(name) tagheap_freertos_##name
#else
#define OWN(name) tagheap_libc_##name
#endif

enum { MAIN_BYTES = 6144, SPARE_BANK_BYTES = 2048 };

extern uint8_t small_ram[MAIN_BYTES + SPARE_BANK_BYTES];
extern tagheap_status last_fault;
extern int lock_depth;
extern size_t break_at;
extern bool clamps; /* sbrk gives what is left, and does not refuse */

/* The harness defines this. It is called from the recorder and from sbrk. */
void inside_a_call(void);

#endif
