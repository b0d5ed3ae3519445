/* Plays a trace through a heap, and searches for the smallest heap that completes it. */
#ifndef TRACE_REPLAY_H
#define TRACE_REPLAY_H

#include "engine.h"
#include "trace.h"

typedef struct {
    const trace *trace;
    const engine *engine;
    tagheap_policy policy;
    bool checked; /* run the checker as it goes */
    /* If set, called now and then. */
    void (*progress)(tagheap_policy policy, size_t size, size_t done, size_t total);
} replay_plan;

typedef struct {
    replay_plan plan;
    tagheap heap;
    uint8_t *region;
    size_t size;
    void **pointers;
    size_t done; /* calls completed; after a failure, the index of the one that failed */
    bool out_of_room;
    tagheap_status fault;
    size_t fault_offset;
    size_t live, unchecked_calls, checks;
} replay;

/* Exits with status 2 if the system has no memory for it. */
void start_replay(replay *run, const replay_plan *plan, size_t size);
/* Plays on until `calls` are done. False once an allocation or the checker has failed. */
bool replay_until(replay *run, size_t calls);
void end_replay(replay *run);

/* The first size, doubling from the trace's peak, that completes it; 0 if none does. */
size_t ample_region(const replay_plan *plan);
/* A size that completes the trace where one unit less does not; 0 if none does. */
size_t smallest_region(const replay_plan *plan);

#endif
