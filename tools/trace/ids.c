#include "ids.h"

#include <stdlib.h>

static uint32_t *bucket_of(const id_table *table, uint64_t id)
{
    uint64_t hash = (id ^ table->seed) * UINT64_C(0x9E3779B97F4A7C15);
    hash = (hash ^ hash >> 32) * UINT64_C(0xD6E8FEB86659FD93);
    return &table->buckets[(hash >> 32) & (table->capacity - 1)];
}

static void enter(id_table *table, uint32_t slot)
{
    uint32_t *bucket = bucket_of(table, table->slots[slot].id);
    table->slots[slot].next = *bucket;
    *bucket = slot;
}

/* Called only when there is no spare slot, so every slot is entered again. */
static bool enlarge(id_table *table)
{
    uint32_t capacity = table->capacity != 0 ? 2 * table->capacity : 64;
    id_slot *slots = realloc(table->slots, capacity * sizeof *slots);
    if (slots == NULL)
        return false;
    table->slots = slots;
    uint32_t *buckets = calloc(capacity, sizeof *buckets);
    if (buckets == NULL)
        return false;
    free(table->buckets);
    table->buckets = buckets;
    table->capacity = capacity;
    table->seed = (uintptr_t)buckets; /* differs from run to run, so no file is slow every time */
    for (uint32_t slot = 1; slot <= table->used; slot++)
        enter(table, slot);
    return true;
}

uint32_t find_id(const id_table *table, uint64_t id)
{
    uint32_t slot = table->capacity != 0 ? *bucket_of(table, id) : 0;
    while (slot != 0 && table->slots[slot].id != id)
        slot = table->slots[slot].next;
    return slot;
}

uint32_t add_id(id_table *table, uint64_t id)
{
    uint32_t slot = table->spare;
    if (slot != 0)
        table->spare = table->slots[slot].next;
    else if (table->used + 1 < table->capacity || enlarge(table))
        slot = ++table->used;
    else
        return 0;
    table->slots[slot] = (id_slot){.id = id};
    enter(table, slot);
    return slot;
}

static void withdraw(id_table *table, uint32_t slot)
{
    uint32_t *link = bucket_of(table, table->slots[slot].id);
    while (*link != slot)
        link = &table->slots[*link].next;
    *link = table->slots[slot].next;
}

void rename_id(id_table *table, uint32_t slot, uint64_t id)
{
    withdraw(table, slot);
    table->slots[slot].id = id;
    enter(table, slot);
}

void remove_id(id_table *table, uint32_t slot)
{
    withdraw(table, slot);
    table->slots[slot].next = table->spare;
    table->spare = slot;
}

void free_ids(id_table *table)
{
    free(table->slots);
    free(table->buckets);
    *table = (id_table){0};
}
