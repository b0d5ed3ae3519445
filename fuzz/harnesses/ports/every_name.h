/* A drop-in's public functions as a table, with the rules of each. */
#ifndef FUZZ_PORTS_EVERY_NAME_H
#define FUZZ_PORTS_EVERY_NAME_H

#include "input/input.h"
#include "small_system.h"

typedef struct {
    uint8_t *data;
    size_t size;
} held_block;

/* `other` is the alignment, or calloc's count. */
typedef struct {
    void *ptr;
    size_t size, other;
} arguments;

typedef struct {
    const char *name;
    enum { ALLOCATES, RESIZES, FREES, ASKS } kind;
    unsigned rules;
} named_call;

void start_system(uint8_t choice);
/* False if it could not. */
bool stop_the_heap(void);

const named_call *call_number(uint8_t number);
void *make_call(const named_call *call, arguments given);

size_t usable_size(const void *ptr);
size_t bytes_of(const named_call *call, arguments given);
size_t alignment_of(const named_call *call, arguments given);
bool zeroes(const named_call *call);
/* Whether a resize that has given NULL has freed its block. */
bool frees(const named_call *call, arguments given);
/* Whether a call that cuts in, or has a bad pointer, gets as far as the heap. */
bool must_report(const named_call *call, arguments given);

void check_refusal(const named_call *call, arguments given);
void check_figures(size_t live_blocks, size_t used_bytes);

#endif
