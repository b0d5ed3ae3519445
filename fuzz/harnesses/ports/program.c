#include "program.h"

#include <string.h>

#include "input/sanitizer.h"
#include "oracles/listing.h"

_Alignas(4096) uint8_t ram[RAM_BYTES + SPARE_RAM_BYTES];
int lock_depth;
const port *driven;
holding held[SLOTS];
tagheap_status fault;
bool wrecked;

void start_program(const port *next)
{
    driven = next;
    memset(held, 0, sizeof held);
    wrecked = false;
    PERMIT(ram, sizeof ram);
    memset(ram, 0xA5, sizeof ram);
    FORBID(ram, sizeof ram);
}

void give_memory(size_t offset, size_t size)
{
    PERMIT(ram + offset, size);
}

bool holds_only(const uint8_t *data, size_t size, uint8_t value)
{
    return size == 0 || (data[0] == value && memcmp(data, data + 1, size - 1) == 0);
}

uint8_t mark_of(const holding *slot)
{
    return (uint8_t)(0x10 + (slot - held));
}

uint8_t *listed_result(void *data)
{
    list_detail("-> %s", pointer_text(data, ram));
    return data;
}

void call_free(void *data)
{
    list_call("free(%s)", pointer_text(data, ram));
    driven->give(data);
}

uint8_t *call_realloc(void *data, size_t size)
{
    list_call("realloc(%s, %zu)", pointer_text(data, ram), size);
    return listed_result(driven->resize(data, size));
}
