/* Containment and the lock, for heap_tagheap.c, as heap_4 and as heap_5. */
// clang-format off
#include "core.h"
#include "../../spec/ports/regions.acsl"
#include <heap_tagheap.c>
#include "../../spec/ports/heap.acsl"
#include "../../spec/ports/given.acsl"
#include "../../spec/ports/kernel.acsl"
