/* Memory for one region at a time, between two guard pages. Its address is a multiple of 16 MiB,
 * so that aligned requests replay alike in every run. */
#ifndef FUZZ_ARENA_H
#define FUZZ_ARENA_H

#include "input.h"

enum { ARENA_BYTES = 4 << 20 };

/* Returns the region, full of junk. Under ASan, every byte outside its current size is poisoned. */
uint8_t *arena_place(const setup *config);
void arena_grow(size_t size);
/* Whether the bytes on both sides of the region are as they were. */
bool arena_margins_intact(void);

#endif
