/* The malloc harness, with a debug build and named banks. */
#define TAGHEAP_DEBUG 1
#define TAGHEAP_DEBUG_FRAMES 3
#define TAGHEAP_BANKS 1
#define TAGHEAP_WIPE 1
#define TAGHEAP_ALIGNMENT 8
#include "malloc.c" // NOLINT(bugprone-suspicious-include)
