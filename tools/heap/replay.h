/* Plays a trace through a heap. */
#ifndef HEAP_REPLAY_H
#define HEAP_REPLAY_H

#include "engine.h"
#include "trace/calls.h"

typedef struct {
    const trace *trace;
    const engine *engine;
    tagheap_policy policy;
    bool checked; /* run the checker as it goes */
    /* If set, called now and then. */
    void (*progress)(tagheap_policy policy, size_t size, size_t done, size_t total);
} replay_plan;

typedef struct {
    uint8_t *start;
    size_t bytes;
} mapping;

typedef struct {
    void *start;
    uint64_t lead; /* the bytes before its data, in a debug build */
} replay_block;

typedef struct {
    replay_plan plan;
    tagheap heap;
    uint8_t *region;
    size_t size;
    replay_block *blocks; /* by slot */
    size_t done;          /* calls completed; after a failure, the index of the one that failed */
    bool out_of_room;
    tagheap_status fault;
    size_t fault_offset;
    size_t live, unchecked_calls, checks;
    bool measures_margin;
    size_t margin; /* a heap smaller by up to this many units would have done the same so far */
    mapping memory;
} replay;

/* What the recorded build asks of the library, for a call that needs a new block. */
uint64_t bytes_asked(const replay_plan *plan, const trace_call *call);

/* In a region that starts at a multiple of every alignment in the trace. Exits with status 2 if the
 * system has no memory for it. */
void start_replay(replay *run, const replay_plan *plan, size_t size);
/* The same, `offset` bytes further on, with the list heads of a region of `max_size`. */
void start_replay_at(replay *run, const replay_plan *plan, size_t offset, size_t size,
                     size_t max_size);
/* Plays on until `calls` are done. False once an allocation or the checker has failed. */
bool replay_until(replay *run, size_t calls);
void end_replay(replay *run);

#endif
