/* Correctness, for heap_tagheap.c with one bank, whose view tagheap_freertos_regions has not opened. */
// clang-format off
#define memory_ready (historian == \null)
#include "intact.h"
#include <errno.h>
#include <heap_tagheap.c>
#include "../../spec/ports/intact/heap.acsl"
#include "../../spec/ports/intact/kernel.acsl"
