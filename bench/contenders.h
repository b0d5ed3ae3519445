/* The allocators that the benchmark compares. The first is glibc; the last five are the policies. */
#ifndef BENCH_CONTENDERS_H
#define BENCH_CONTENDERS_H

#include "tagheap.h"
#include "trace/calls.h"

enum { MAX_CONTENDERS = 8 };

typedef struct contender {
    const char *name;
    int policy; /* -1 for a peer */
    /* Plays calls `from` to `to`. */
    void (*play)(const struct contender *self, const trace_call *from, const trace_call *to,
                 void **pointers);
    void *(*allocate)(size_t);
    void *(*resize)(void *, size_t);
    void (*release)(void *);
} contender;

/* Returns how many there are. A peer that is not installed is named and left out. */
int find_contenders(contender *all);

/* Gives a policy a fresh heap in the region; does nothing for a peer. */
void reset_contender(const contender *self, void *region, size_t size);

#endif
