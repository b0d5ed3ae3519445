/* The oracles for what the drop-ins' options add. Each does nothing without its option. */
#ifndef FUZZ_PORTS_OPTIONS_H
#define FUZZ_PORTS_OPTIONS_H

#include "program.h"

void start_options(void);

/* TAGHEAP_BANKS. take_named returns false if it made no request. */
void add_a_bank(uint8_t choice);
bool take_named(uint8_t choice, size_t alignment, size_t size, uint8_t **data);
bool is_bound_to_a_bank(const void *data);
void judge_place(const holding *old, const void *data);

/* TAGHEAP_WIPE, after the block `old` has been freed or resized. */
void judge_wiping(holding old, const holding *now);

/* TAGHEAP_DEBUG. */
void judge_new_bytes(const uint8_t *data, size_t size);
void write_beside(const holding *slot, uint8_t choice);
void write_to_freed(holding freed, uint8_t choice);
void inspect(uint8_t choice);
void judge_reports(void);

#endif
