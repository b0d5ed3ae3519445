/* FreeRTOS with picolibc's malloc family, as heap_5. */
#define TAGHEAP_FOR_FREERTOS
#define TAGHEAP_FREERTOS_MALLOC
#define __PICOLIBC__ 1
#include "platform.h"
