/* Reads the words of one heap in a dump, with the library's own indices. */
#ifndef DUMP_LAYOUT_H
#define DUMP_LAYOUT_H

#include <string.h>

#include "dump.h"
#include "region/layout.h"
#undef UNIT_BYTES
#define UNIT_BYTES (layout->engine->alignment)

/* 0 beyond the heap. */
static inline uint32_t word_at(const dump_layout *layout, uint64_t index)
{
    uint32_t value = 0;
    if (index < layout->size / 4 && layout->skipped + 4 * index + 4 <= layout->size)
        memcpy(&value, layout->bytes + layout->skipped + 4 * index, 4);
    return layout->big_endian == (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)
               ? value
               : __builtin_bswap32(value);
}

static inline size_t offset_at(const dump_layout *layout, uint64_t index)
{
    return layout->offset + layout->skipped + 4 * (size_t)index;
}

static inline size_t index_at(const dump_layout *layout, size_t offset)
{
    return (offset - offset_at(layout, 0)) / 4;
}

static inline uint32_t header_at(const dump_layout *layout, uint64_t block)
{
    return word_at(layout, HEADER(block));
}

static inline bool bit_at(const dump_layout *layout, uint64_t map, uint64_t bit)
{
    return (word_at(layout, map + bit / 32) >> bit % 32 & 1) != 0;
}

/* The size that a block's header and footer agree on, or 0. */
static inline size_t confirmed_size(const dump_layout *layout, uint64_t block)
{
    uint32_t tag = header_at(layout, block);
    return tag / 2 >= MIN_UNITS && word_at(layout, FOOTER_BEFORE(block + tag / 2)) == tag ? tag / 2
                                                                                          : 0;
}

static inline size_t class_count(const dump_layout *layout)
{
    size_t room = FOOTER_BEFORE(layout->first) - HEADS;
    return room < MAX_CLASSES ? room : MAX_CLASSES;
}

/* The bytes up to the end of the live map, if the blocks end at `end`. */
static inline uint64_t bytes_in_use(const dump_layout *layout, uint64_t end)
{
    return layout->skipped + 4 * REGION_WORDS(end);
}

/* The first unit from `from` that the live map marks, or `to`. */
size_t next_live(const dump_layout *layout, size_t from, size_t to);
/* Follows confirmed blocks from the first, and returns where they stop, which is `to` at most. */
size_t walk_up(const dump_layout *layout, size_t to, unsigned *count);
/* Whether the live map marks exactly the live blocks of such a walk. */
bool map_agrees(const dump_layout *layout, size_t reached);
/* What init makes of a region of the layout's size. */
tagheap usual_handle(const dump_layout *layout, size_t max_size);
/* Whether the class map is not empty, and marks exactly the list heads that are in use. */
bool heads_agree(const dump_layout *layout, bool may_be_empty);
bool fits_hints(const dump_layout *layout, const dump_image *image, const dump_hints *hints);
/* Adds the heaps in one piece, found by their own bytes. */
void search_piece(dump_heaps *found, const dump_image *image, const dump_piece *piece,
                  const dump_hints *hints);
/* False if they contradict the image's address. `problem` also names a heap that is not there. */
bool use_handles(dump_heaps *found, dump_image *image, char problem[MAX_PROBLEM]);

typedef enum { FRONT_RECORD, REAR_RECORD, FREED_RECORD } record_kind;
/* One record of the block whose payload is the `bytes` at `offset`. */
dump_record read_record(const dump_layout *layout, size_t offset, size_t bytes, record_kind kind);
/* Whether a live block starts as those of a debug build do, although it has no whole record. */
bool looks_like_a_debug_block(const dump_layout *layout, size_t offset);
/* Finds the suspects for the lowest damage, and the damage itself if the tags show none. */
void blame(dump_report *report, bool is_debug);
/* Fills in whether a block is a task's stack. True if that task's stack pointer lies below it. */
bool ask_if_stack(const dump_layout *layout, dump_suspect *block);

#endif
