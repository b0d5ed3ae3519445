/* Finds the heaps in a dump of RAM, and says what is wrong with each. Offsets are into the image. */
#ifndef DUMP_DUMP_H
#define DUMP_DUMP_H

#include <stdio.h>

#include "heap/engine.h"
#include "heap/stretch.h"

enum { MAX_HEAPS = 256, MAX_PIECES = 4096, MAX_PROBLEM = 200 };
#define REFUSE(...) (snprintf(problem, MAX_PROBLEM, __VA_ARGS__), false)

/* A raw file is one piece. Intel HEX and S-records may have several, which are laid end to end. */
typedef struct {
    uint64_t address;
    size_t offset, size;
} dump_piece;

typedef struct {
    uint8_t *bytes;
    size_t size, count;
    bool has_address;
    dump_piece pieces[MAX_PIECES];
} dump_image;

/* What the user has said. Zeros are for what is not known. */
typedef struct {
    const engine *engine;
    bool has_address;
    uint64_t address;
    size_t size;
} dump_hints;

typedef struct {
    const uint8_t *bytes; /* of the region */
    size_t offset, size;
    uint64_t origin; /* the address that offset 0 would have */
    const engine *engine;
    bool big_endian, has_end, has_map, has_handle, is_tied;
    size_t skipped, first, end; /* as in the handle; with no end, that of the last block known */
    unsigned evidence;
    tagheap handle;
} dump_layout;

typedef struct {
    size_t count;
    dump_layout heaps[MAX_HEAPS];
} dump_heaps;

/* A debug build's record of a block. A lead of 0 means that there is none. */
typedef struct {
    size_t lead, size;
    uint64_t owner;
} dump_record;

typedef struct {
    dump_layout layout;
    size_t bytes[STRETCH_KINDS], blocks[STRETCH_KINDS], largest_free, smallest_free, records;
    const char *fault;   /* NULL if it is intact */
    size_t fault_offset; /* 0 if no one word is at fault */
    uint32_t fault_word;
    stretch_kind fault_in;
    const char *mistake, *caveat; /* a mistake only if there is a culprit */
    size_t culprit_offset, culprit_bytes;
    dump_record culprit;
} dump_report;

/* Takes a file's bytes from malloc, and decodes them if they are text. Otherwise `problem` says why not. */
bool open_image(dump_image *image, uint8_t *bytes, size_t size, const dump_hints *hints,
                char problem[MAX_PROBLEM]);
/* The same, but it also names any heap that is left out. If a handle shows the image's address, it is filled in. */
bool find_heaps(dump_heaps *found, dump_image *image, const dump_hints *hints,
                char problem[MAX_PROBLEM]);
/* The policy matters only if it is first fit, whose lists must be in order. False for no memory. */
bool examine_dump(dump_report *report, const dump_layout *layout, tagheap_policy policy);
void visit_dump(const dump_layout *layout, stretch_visitor *visit, void *context);
/* Of the block whose payload is at `offset`. */
dump_record record_in_dump(const dump_layout *layout, size_t offset, bool is_live);

#endif
