/* Finds the heaps in a dump of RAM, and says what is wrong with each. Offsets are into the image. */
#ifndef DUMP_DUMP_H
#define DUMP_DUMP_H

#include <stdio.h>

#include "heap/engine.h"
#include "heap/stretch.h"

enum { MAX_HEAPS = 256, MAX_PIECES = 4096, MAX_PROBLEM = 200 };
enum { MAX_CALLERS = 16, MAX_TASK_NAME = 16, MAX_SUSPECTS = 6 };
#define REFUSE(...) (snprintf(problem, MAX_PROBLEM, __VA_ARGS__), false)

/* A raw file is one piece. Intel HEX, S-records and core files may have several, which are laid end to end. */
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
    const dump_image *image;
    bool may_be_stale; /* it has no handle, and another heap of the image has one */
} dump_layout;

typedef struct {
    size_t count;
    dump_layout heaps[MAX_HEAPS];
} dump_heaps;

/* Who made a block. Each address is 0 if there is none. */
typedef struct {
    uint64_t callers[MAX_CALLERS], task;
    char task_name[MAX_TASK_NAME + 1];
} dump_owner;

/* A debug build's record of a block. A lead of 0 means that there is none. */
typedef struct {
    size_t lead, size;
    size_t bytes; /* of the record itself */
    unsigned version;
    uint32_t serial;
    dump_owner owner;
} dump_record;

/* A block, and the mistake by which it can have done the damage. */
typedef struct {
    const char *mistake;
    size_t offset, bytes; /* of its payload */
    dump_record record;
    bool is_stack;
    char stack_of[MAX_TASK_NAME + 1];
} dump_suspect;

typedef struct {
    dump_layout layout;
    size_t bytes[STRETCH_KINDS], blocks[STRETCH_KINDS], largest_free, smallest_free;
    size_t records, numbered_records; /* of live blocks; and those with a serial number */
    const char *fault;                /* NULL if it is intact */
    size_t fault_offset;              /* 0 if no one word is at fault */
    uint32_t fault_word;
    stretch_kind fault_in;
    dump_suspect suspects[MAX_SUSPECTS];
    size_t suspect_count;
    bool has_culprit; /* the first suspect, which is then the only one */
    const char *caveat;
} dump_report;

/* Takes a file's bytes from malloc, and decodes them if they are text or a core file. Otherwise `problem` says why not. */
bool open_image(dump_image *image, uint8_t *bytes, size_t size, const dump_hints *hints,
                char problem[MAX_PROBLEM]);
/* The same, but it also names any heap that is left out. If a handle shows the image's address, it is filled in. */
bool find_heaps(dump_heaps *found, dump_image *image, const dump_hints *hints,
                char problem[MAX_PROBLEM]);
/* The policy matters only if it is first fit, whose lists must be in order. False for no memory. */
bool examine_dump(dump_report *report, const dump_layout *layout, tagheap_policy policy);
void visit_dump(const dump_layout *layout, stretch_visitor *visit, void *context);
/* Of the live block whose payload is the `bytes` at `offset`, from whichever copy is whole. */
dump_record record_in_dump(const dump_layout *layout, size_t offset, size_t bytes);

#endif
