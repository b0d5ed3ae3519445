/* Containment and the lock, for a debug build of tagheap_malloc.c with named banks. */
#define TAGHEAP_DEBUG
#define TAGHEAP_BANKS
#include "malloc.c"
