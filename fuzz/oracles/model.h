/* The reference model: a sorted array of blocks, searched by brute force. It shares no code with
 * the library, and knows only what tagheap.h and docs/design.md say. */
#ifndef FUZZ_MODEL_H
#define FUZZ_MODEL_H

#include "input/input.h"

enum { TAGS = 8, MIN_BLOCK = 16, MAX_BLOCKS = 3 * MAX_CALLS + MAX_CROWD + 2, NO_BLOCK = -1 };

typedef struct {
    uint8_t *data;
    size_t size; /* usable bytes */
    bool live;
    unsigned freed_at; /* breaks ties */
} model_block;

typedef struct {
    tagheap_policy policy;
    int count;
    unsigned clock;
    size_t peak, least_free, allocations, frees, failed;
    model_block blocks[MAX_BLOCKS];
} model;

size_t model_class(size_t usable);

/* The index of the block whose payload starts at `ptr`, or NO_BLOCK. */
int model_find(const model *m, const void *ptr);
/* The nth live or free block, counting round; or NO_BLOCK. */
int model_pick(const model *m, unsigned nth, bool live);

/* Each returns what the library must return. */
uint8_t *model_alloc(model *m, size_t size);
uint8_t *model_realloc(model *m, int index, size_t size);
void model_free(model *m, int index);

/* More than one answer can be right, so this judges the library's. NULL, or what is wrong. */
const char *model_aligned(model *m, size_t alignment, size_t size, uint8_t *result);
const char *model_aligned_realloc(model *m, int index, size_t alignment, size_t size,
                                  uint8_t *result);

/* Adds free space up to `end`, the end of the last payload. */
void model_extend(model *m, uint8_t *end);

/* Also records the peak and the least free, so call it after every change. */
tagheap_stats model_stats(model *m, size_t capacity);

#endif
