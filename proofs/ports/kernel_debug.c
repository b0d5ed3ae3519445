/* Containment and the lock, for a debug build of heap_tagheap.c with picolibc's malloc family. */
// clang-format off
#define __PICOLIBC__ 1
#define TAGHEAP_FREERTOS_MALLOC
#define TAGHEAP_DEBUG
#include "kernel.c"
#include "../../spec/ports/malloc.acsl"
