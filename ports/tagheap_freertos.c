/* FreeRTOS's heap interface on tagheap, in place of heap_4.c or heap_5.c. Compile it beside
 * tagheap.c.
 * SPDX-License-Identifier: MIT */
#define TAGHEAP_FOR_FREERTOS
#include "platform/platform.h" /* first, since it reads the project's own headers */

#include "api/freertos.h"
