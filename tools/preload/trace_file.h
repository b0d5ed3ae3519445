/* A .rep file that is valid at every moment, so that exec, _exit or a crash loses nothing. No
 * descriptor stays open, because programs close and reuse ones that they did not open. */
#ifndef PRELOAD_TRACE_FILE_H
#define PRELOAD_TRACE_FILE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Makes PREFIX.PID.rep, and forgets a file that the parent had. Call it discreetly. */
void create_trace(const char *prefix);
void append_to_trace(const char *line, size_t length, uint64_t peak_bytes, uint64_t ids);
/* Marks the file as incomplete, says why, and writes no more to it. */
void abandon_trace(const char *cause);
/* Cuts off the padding. A later line pads it again. */
void trim_trace(void);

#endif
