/* An older FreeRTOS alone, with the application's array. */
#define TAGHEAP_FOR_FREERTOS
#define tskKERNEL_VERSION_MAJOR 10
#define configTOTAL_HEAP_SIZE 65536
#define configAPPLICATION_ALLOCATED_HEAP 1
#include "platform.h"
