/* Correctness, for tagheap_malloc.c with a static array, on newlib. */
// clang-format off
#define __NEWLIB__ 1
#define TAGHEAP_HEAP_BYTES 65536
#define memory_ready true
#include "intact.h"
#include <tagheap_malloc.c>
#include "../../spec/ports/intact/heap.acsl"
#include "../../spec/ports/intact/array.acsl"
#include "../../spec/ports/intact/malloc.acsl"
