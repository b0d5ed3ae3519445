/* The library at either alignment, in one program: a workstation's is 16, most firmware's 8. */
#ifndef HEAP_ENGINE_H
#define HEAP_ENGINE_H

#include "tagheap.h"

enum { BLOCK_TAG_BYTES = 8, MIN_BLOCK_BYTES = 16 };

typedef struct {
    size_t alignment;
    tagheap_status (*init)(tagheap *, void *, size_t, size_t, tagheap_policy);
    void *(*aligned_alloc)(tagheap *, size_t, size_t);
    void *(*realloc)(tagheap *, void *, size_t);
    tagheap_status (*free)(tagheap *, void *);
    size_t (*usable_size)(const tagheap *, const void *);
    tagheap_stats (*get_stats)(const tagheap *);
    bool (*next_block)(const tagheap *, tagheap_block *);
    tagheap_status (*check)(const tagheap *, size_t *);

    /* From inside the library. Sizes are in units of the alignment. */
    /* Fills in a handle as init does, and leaves the region alone. */
    void (*describe)(tagheap *, void *, size_t, size_t, tagheap_policy);
    size_t (*class_of)(size_t size);
    size_t (*class_start)(size_t size_class);
    /* See margin.h. */
    size_t (*margin_before)(const tagheap *, const void *, size_t, size_t);
    size_t (*margin_after)(const tagheap *);
} engine;

extern const engine engine_8, engine_16;

/* The size of the block that a request takes. */
static inline uint64_t units_for(const engine *library, uint64_t bytes)
{
    return bytes / library->alignment +
           (bytes % library->alignment + BLOCK_TAG_BYTES + library->alignment - 1) /
               library->alignment;
}

#endif
