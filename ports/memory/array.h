/* Memory from a static array of TAGHEAP_HEAP_BYTES. */
#ifndef TAGHEAP_MEMORY_ARRAY_H
#define TAGHEAP_MEMORY_ARRAY_H

#include "../heap/banks.h"
#include "fixed.h"

_Static_assert((TAGHEAP_HEAP_BYTES) >= TAGHEAP_MIN_REGION, "TAGHEAP_HEAP_BYTES is too small");
_Static_assert((TAGHEAP_HEAP_BYTES) <= TAGHEAP_MAX_REGION, "TAGHEAP_HEAP_BYTES is too large");

static char heap_memory[TAGHEAP_HEAP_BYTES] __attribute__((aligned(TAGHEAP_ALIGNMENT)));

THIN bool needs_start(void)
{
    return home.heap.end == 0;
}

/* Nothing about this array can be refused. */
APART tagheap_status start_memory(void)
{
    (void)tagheap_init(&home.heap, heap_memory, sizeof heap_memory, TAGHEAP_PORT_POLICY);
    note_new_space(&home.heap, 0);
    return TAGHEAP_OK;
}

#endif
