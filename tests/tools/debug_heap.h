/* A debug build of heap_tagheap.c on the host, in RAM that a test can dump. */
#ifndef DEBUG_HEAP_H
#define DEBUG_HEAP_H

#include "../freertos/FreeRTOS.h"
#include "tagheap_port.h"

enum { DEBUG_RAM_BYTES = 16384 };
extern uint8_t debug_ram[DEBUG_RAM_BYTES];

void restart_debug_heap(void);
/* debug_ram, with a copy of the heap's handle at its start. */
uint8_t *debug_ram_with_handle(void);
/* Where an intact block's payload starts, and where its footer ends. */
uint8_t *start_of_block(const void *data);
uint8_t *end_of_block(const void *data);

#endif
