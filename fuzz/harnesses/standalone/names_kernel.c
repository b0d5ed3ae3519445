/* The names harness, for heap_tagheap.c with newlib's malloc family and a wide alignment. */
#define TAGHEAP_FREERTOS_MALLOC 1
#define TAGHEAP_FREERTOS_RECORD 1
#define TAGHEAP_WIPE 1
#define TAGHEAP_BANKS 1
#define configAPPLICATION_ALLOCATED_HEAP 1
#undef configTOTAL_HEAP_SIZE
#define configTOTAL_HEAP_SIZE 8192
#define STAND_IN_IS_SILENT 1
#define portBYTE_ALIGNMENT 32
#include "names.c" // NOLINT(bugprone-suspicious-include)
