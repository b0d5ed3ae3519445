/* Reads a .rep trace, or another tool's log. docs/traces.md has the formats. */
#ifndef TRACE_H
#define TRACE_H

#include <stdbool.h>
#include <stdio.h>

#include "calls.h"

/* Errors and warnings go to `messages` as "name:line: cause". On failure there is nothing to free. */
bool read_trace(trace *result, FILE *file, const char *name, FILE *messages);
/* The same, from a path or "-" for standard input, with messages on standard error. */
bool load_trace(trace *result, const char *path);
void free_trace(trace *loaded);

#endif
