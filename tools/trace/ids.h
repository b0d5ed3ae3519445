/* The live ids of a trace. Each holds a slot, and slots are reused, so memory follows the number of
 * live blocks and not the size of their ids. */
#ifndef TRACE_IDS_H
#define TRACE_IDS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Slot 0 is never given out. */
typedef struct {
    uint64_t id, size, line;
    uint32_t next; /* in its bucket, or among the spare slots */
} id_slot;

typedef struct {
    id_slot *slots;
    uint32_t *buckets;
    uint32_t capacity, used, spare;
    uint64_t seed;
} id_table;

/* 0 if the id is not live. */
uint32_t find_id(const id_table *table, uint64_t id);
/* 0 if there is no memory. */
uint32_t add_id(id_table *table, uint64_t id);
void remove_id(id_table *table, uint32_t slot);
/* The new id must not be live. */
void rename_id(id_table *table, uint32_t slot, uint64_t id);
void free_ids(id_table *table);

#endif
