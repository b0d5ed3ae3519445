/* No C library, with an array. */
#define TAGHEAP_NO_LIBC
#define TAGHEAP_HEAP_BYTES 65536
#include "platform.h"
