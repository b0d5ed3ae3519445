/* Correctness, for tagheap_malloc.c as it is by default: on newlib, with sbrk. */
// clang-format off
#define __NEWLIB__ 1
#include "intact.h"
#include "../../spec/ports/intact/break.acsl"
#include <tagheap_malloc.c>
#include "../../spec/ports/intact/heap.acsl"
#include "../../spec/ports/intact/sbrk.acsl"
#include "../../spec/ports/intact/malloc.acsl"
