/* Works out, from the bytes of a region alone, how the heap in it is laid out. */
#ifndef HEAP_DUMP_LAYOUT_H
#define HEAP_DUMP_LAYOUT_H

#include "engine.h"

/* What the user has said. Zeros are for what is not known. */
typedef struct {
    const engine *engine;
    bool has_address;
    uint64_t address;
    size_t size;
} dump_hints;

typedef struct {
    const uint8_t *bytes;
    size_t size;
    const engine *engine;
    bool big_endian;
    size_t skipped;    /* bytes before the first word */
    size_t first, end; /* as in the handle */
} dump_layout;

enum { MAX_PROBLEM = 200 };

/* Otherwise `problem` says why not. */
bool find_layout(dump_layout *found, const uint8_t *bytes, size_t size, const dump_hints *hints,
                 char problem[MAX_PROBLEM]);

/* 0 beyond the dump. */
uint32_t word_at(const dump_layout *layout, uint64_t index);
/* The size that a block's header and footer agree on, or 0. */
size_t confirmed_size(const dump_layout *layout, size_t block);
/* The first unit from `from` that the live map marks, or the end. */
size_t next_live(const dump_layout *layout, size_t from);
size_t class_count(const dump_layout *layout);
/* The bytes up to the end of the live map. */
uint64_t bytes_in_use(const dump_layout *layout);

#endif
