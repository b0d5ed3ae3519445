/* The drop-in that a names harness drives. */
#ifdef TAGHEAP_FREERTOS_MALLOC
#include "kernel_port.c" // NOLINT(bugprone-suspicious-include)
#else
#include "malloc_port.c" // NOLINT(bugprone-suspicious-include)
#endif
