/* The malloc harness, with wiping and named banks. */
#define TAGHEAP_WIPE 1
#define TAGHEAP_BANKS 1
#define TAGHEAP_ALIGNMENT 8
#include "malloc.c" // NOLINT(bugprone-suspicious-include)
