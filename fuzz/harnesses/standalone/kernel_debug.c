/* The kernel harness, with the malloc family, a debug build and a wide alignment. */
#define TAGHEAP_FREERTOS_MALLOC 1
#define TAGHEAP_DEBUG 1
#define portBYTE_ALIGNMENT 32
#include "kernel.c" // NOLINT(bugprone-suspicious-include)
