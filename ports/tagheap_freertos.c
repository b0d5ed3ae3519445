/* FreeRTOS's heap interface on tagheap, in place of heap_4.c or heap_5.c. Compile it beside
 * tagheap.c.
 * SPDX-License-Identifier: MIT */
// clang-format off
#include "system/scheduler.h"
#include "blocks/plain.h"
#include "memory/kernel.h"
#include "names/freertos.h"
