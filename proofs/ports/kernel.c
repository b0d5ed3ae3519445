/* Containment and the lock, for heap_tagheap.c, as heap_4 and as heap_5. */
// clang-format off
#include <FreeRTOS.h>
#include "core.h"
#include "../../spec/ports/regions.acsl"
#include <heap_tagheap.c>
#include "options.h"
#include "../../spec/ports/given.acsl"
#include "../../spec/ports/kernel.acsl"
