#include "arena.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "sanitizer.h"

enum { PLACEMENT = 16 << 20, MARGIN = 64, CANARY = 0xC5, JUNK = 0xA7 };

static uint8_t *arena;
static uint8_t *region;
static size_t region_size;

static void map_arena(void)
{
    uint8_t *space =
        mmap(NULL, (size_t)2 * PLACEMENT, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    arena = space + (PLACEMENT - (uintptr_t)space % PLACEMENT);
    if (space == MAP_FAILED || mprotect(arena, ARENA_BYTES, PROT_READ | PROT_WRITE) != 0) {
        perror("cannot map the arena");
        exit(2);
    }
    region = arena;
    FORBID(arena, ARENA_BYTES);
}

static size_t at_most_margin(ptrdiff_t bytes)
{
    return bytes < MARGIN ? (size_t)bytes : MARGIN;
}

static size_t margin_before(void)
{
    return at_most_margin(region - arena);
}

static size_t margin_after(void)
{
    return at_most_margin(arena + ARENA_BYTES - (region + region_size));
}

void arena_grow(size_t size)
{
    size_t old_size = region_size;
    region_size = size;
    PERMIT(region, size + margin_after());
    memset(region + old_size, JUNK, size - old_size);
    memset(region + size, CANARY, margin_after());
    FORBID(region + size, margin_after() + (margin_after() == MARGIN ? 8 : 0));
}

uint8_t *arena_place(const setup *config)
{
    if (arena == NULL)
        map_arena();
    FORBID(region - margin_before(), margin_before() + region_size + margin_after());
    region = arena + (config->at_end ? ARENA_BYTES - config->max_size : config->misalignment);
    region_size = 0;
    PERMIT(region - margin_before(), margin_before());
    memset(region - margin_before(), CANARY, margin_before());
    FORBID(region - margin_before(), margin_before());
    arena_grow(config->size);
    return region;
}

READS_FORBIDDEN static bool all_canaries(const volatile uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (bytes[i] != CANARY)
            return false;
    return true;
}

bool arena_margins_intact(void)
{
    return all_canaries(region - margin_before(), margin_before()) &&
           all_canaries(region + region_size, margin_after());
}
