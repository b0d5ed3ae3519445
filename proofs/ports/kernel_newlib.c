/* FreeRTOS with newlib's malloc family, with heap_4's array. */
#define TAGHEAP_FOR_FREERTOS
#define TAGHEAP_FREERTOS_MALLOC
#define __NEWLIB__ 1
#define configTOTAL_HEAP_SIZE 65536
#define configUSE_MALLOC_FAILED_HOOK 1
#define INCLUDE_xTaskGetSchedulerState 1
#include "platform.h"
