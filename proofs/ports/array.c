/* Containment and the lock, for tagheap_malloc.c with a static array, on picolibc. */
// clang-format off
#define __PICOLIBC__ 1
#define TAGHEAP_HEAP_BYTES 65536
#include "core.h"
#include "../../spec/ports/array.acsl"
#include <tagheap_malloc.c>
#include "options.h"
#include "../../spec/ports/malloc.acsl"
