/* The library at either alignment, in one program: a workstation's is 16, most firmware's 8. */
#ifndef TRACE_ENGINE_H
#define TRACE_ENGINE_H

#include "tagheap.h"

typedef struct {
    size_t alignment;
    tagheap_status (*init)(tagheap *, void *, size_t, tagheap_policy);
    void *(*realloc)(tagheap *, void *, size_t);
    tagheap_status (*free)(tagheap *, void *);
    tagheap_stats (*get_stats)(const tagheap *);
    bool (*next_block)(const tagheap *, tagheap_block *);
    tagheap_status (*check)(const tagheap *, size_t *);
} engine;

extern const engine engine_8, engine_16;

#endif
