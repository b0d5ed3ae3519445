/* The kernel harness, with the malloc family, wiping, named banks and bounded fit. */
#define TAGHEAP_FREERTOS_MALLOC 1
#define TAGHEAP_WIPE 1
#define TAGHEAP_BANKS 1
#define TAGHEAP_ONLY_POLICY TAGHEAP_BOUNDED_FIT
#include "kernel.c" // NOLINT(bugprone-suspicious-include)
