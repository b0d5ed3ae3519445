/* What the readers of every format share: the file, the live ids, and the calls so far. */
#ifndef TRACE_BUILDER_H
#define TRACE_BUILDER_H

#include "calls.h"
#include "ids.h"
#include "lines.h"

typedef struct {
    trace *result;
    const char *name, *remedy;
    FILE *messages;
    line_reader reader;
    id_table ids;
    size_t capacity;
    uint64_t live_bytes;
    recorded_build build; /* of the run that is being read */
    bool has_failed, has_restarted;
    bool has_ids; /* and not addresses, so that "r" may start a block */
} builder;

/* Prints "name:line: ...", and returns false. */
__attribute__((format(printf, 2, 3))) bool complain(const builder *b, const char *format, ...);

/* Notes that no size from this trace is safe. Returns true. */
bool doubt(builder *b, const char *cause);

/* Each of these returns false once it has complained. */
bool add_allocation(builder *b, uint64_t id, uint64_t size, uint64_t alignment);
bool add_resize(builder *b, uint32_t slot, uint64_t size);
bool add_free(builder *b, uint32_t slot);

#endif
