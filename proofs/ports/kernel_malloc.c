/* Containment and the lock, for heap_tagheap.c with newlib's malloc family and named banks. */
// clang-format off
#define __NEWLIB__ 1
#define TAGHEAP_FREERTOS_MALLOC
#define TAGHEAP_BANKS
#include "kernel.c"
#include "../../spec/ports/malloc.acsl"
