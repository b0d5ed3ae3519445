/* One heap under test, beside its model. Every part of a harness works on one of these. */
#ifndef FUZZ_SESSION_H
#define FUZZ_SESSION_H

#include "input/arena.h"
#include "model.h"

typedef struct {
    tagheap heap;
    model model;
    uint8_t *region;
    size_t size, max_size;
    int calls;
    int crowd;                     /* the blocks that calls for many have made */
    unsigned long long calls_ever; /* over all inputs */
    char current_call[160];
    uint8_t expected[ARENA_BYTES]; /* what each live payload should hold, by offset */
    uint8_t snapshot[ARENA_BYTES];
} session;

static inline size_t offset_in(const session *s, const void *ptr)
{
    return (uintptr_t)ptr - (uintptr_t)s->region;
}

#endif
