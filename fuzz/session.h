/* One heap under test, beside its model. */
#ifndef FUZZ_SESSION_H
#define FUZZ_SESSION_H

#include "arena.h"
#include "model.h"

typedef struct {
    tagheap heap;
    model model;
    uint8_t *region;
    size_t size, max_size;
    int calls;
    char current_call[160];
    uint8_t expected[ARENA_BYTES]; /* what each live payload should hold, by offset */
    uint8_t snapshot[ARENA_BYTES];
} session;

/* False if the setup is one that init must refuse, and does. */
bool start_session(session *s, const setup *config);

/* Runs the checker, then compares blocks, payloads and statistics with the model. */
void judge_heap(session *s);

void take_snapshot(session *s);
void expect_snapshot(session *s);

/* The end of the last payload, by the library's account, if that wastes no more than documented. */
uint8_t *judge_extent(session *s);

void run_call(session *s, call next);
void run_damage(session *s, input *in);

/* Runs an input of either harness. False if its version is unknown. A failure does not return. */
bool run_input(const uint8_t *bytes, size_t count);

#endif
