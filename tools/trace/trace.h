/* A .rep allocation trace, read into memory. docs/traces.md has the format. */
#ifndef TRACE_H
#define TRACE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum { MAX_TRACE_LINES = 100000000 };

typedef struct {
    uint64_t size;
    uint32_t slot; /* stands for the id; slot 0 always holds NULL */
    uint32_t line : 30;
    uint32_t kind : 2;
} trace_call;

enum { TRACE_ALLOC, TRACE_REALLOC, TRACE_FREE };

typedef struct {
    trace_call *calls;
    size_t count, slots;
    uint64_t lines;
    uint64_t peak_bytes; /* the most requested bytes live at once; stops at UINT64_MAX */
    size_t peak_calls;   /* how many calls lead up to that */
} trace;

/* Errors and warnings go to `messages` as "name:line: cause". On failure there is nothing to free. */
bool read_trace(trace *result, FILE *file, const char *name, FILE *messages);
/* The same, from a path or "-" for standard input, with messages on standard error. */
bool load_trace(trace *result, const char *path);
void free_trace(trace *loaded);

#endif
