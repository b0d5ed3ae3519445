/* The handle is not in a dump, so every layout is tried. Tags, links and the live map confirm each
 * other only in the true one, and damage to some leaves the others. */
#include "dump_layout.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* The library's own word indices, for an alignment that is known only now. */
#include "region/layout.h"
#undef UNIT_BYTES
#define UNIT_BYTES (layout->engine->alignment)

enum { ENOUGH_BLOCKS = 64, ENOUGH_EVIDENCE = 2 };

uint32_t word_at(const dump_layout *layout, uint64_t index)
{
    uint64_t offset = layout->skipped + 4 * index;
    uint32_t value = 0;
    for (unsigned i = 0; i < 4 && offset + 4 <= layout->size; i++)
        value |= (uint32_t)layout->bytes[offset + i] << 8 * (layout->big_endian ? 3 - i : i);
    return value;
}

static uint32_t header_at(const dump_layout *layout, uint64_t block)
{
    return word_at(layout, HEADER(block));
}

size_t confirmed_size(const dump_layout *layout, size_t block)
{
    uint32_t tag = header_at(layout, block);
    uint64_t size = tag / 2;
    return size >= MIN_UNITS && word_at(layout, FOOTER_BEFORE(block + size)) == tag ? (size_t)size
                                                                                    : 0;
}

size_t next_live(const dump_layout *layout, size_t from)
{
    for (; from < layout->end; from += 32 - from % 32) {
        uint32_t bits = word_at(layout, LIVE_MAP(layout->end) + from / 32) >> from % 32;
        if (bits != 0) {
            size_t marked = from + (size_t)__builtin_ctz(bits);
            return marked < layout->end ? marked : layout->end;
        }
    }
    return layout->end;
}

size_t class_count(const dump_layout *layout)
{
    size_t room = FOOTER_BEFORE(layout->first) - HEADS;
    return room < MAX_CLASSES ? room : MAX_CLASSES;
}

uint64_t bytes_in_use(const dump_layout *layout)
{
    return layout->skipped + 4 * REGION_WORDS((uint64_t)layout->end);
}

static bool is_marked(const dump_layout *layout, uint64_t map, uint64_t bit)
{
    return (word_at(layout, map + bit / 32) >> bit % 32 & 1) != 0;
}

/* Whether a block's header, and the link that leads to it, agree that it is free. */
static bool is_listed(const dump_layout *layout, size_t block)
{
    uint32_t link = word_at(layout, BACK_LINK((uint64_t)block));
    return block != 0 && header_at(layout, block) % 2 != 0 && link >= HEADS &&
           word_at(layout, link) == block;
}

static bool is_head(const dump_layout *layout, size_t block, size_t size)
{
    return size < MAX_UNITS && word_at(layout, HEADS + layout->engine->class_of(size)) == block;
}

/* Follows confirmed blocks from the first, and returns where they stop. */
static size_t walk_up(const dump_layout *layout, size_t most, unsigned *count)
{
    size_t block = layout->first;
    for (size_t size; most-- != 0 && (size = confirmed_size(layout, block)) != 0; block += size)
        ++*count;
    return block;
}

static unsigned evidence_at_the_start(const dump_layout *layout)
{
    unsigned count = 0;
    walk_up(layout, ENOUGH_BLOCKS, &count);
    count += count != 0 || is_listed(layout, layout->first) ||
             is_head(layout, layout->first, header_at(layout, layout->first) / 2);
    for (size_t size_class = MIN_UNITS; size_class < class_count(layout); size_class++) {
        size_t head = word_at(layout, HEADS + size_class);
        if (is_listed(layout, head) &&
            word_at(layout, BACK_LINK((uint64_t)head)) == HEADS + size_class)
            count += is_marked(layout, CLASS_MAP, size_class) ? 2 : 1;
    }
    return count;
}

/* The live map's first mark is the first live block. */
static bool live_map_agrees(const dump_layout *layout)
{
    uint32_t tag = header_at(layout, layout->first);
    uint64_t block = layout->first + (tag % 2 != 0 ? tag / 2 : 0);
    uint64_t size = header_at(layout, block) / 2;
    return size >= MIN_UNITS && block + size <= layout->end &&
           is_marked(layout, LIVE_MAP(layout->end), block) && next_live(layout, 0) == block &&
           next_live(layout, (size_t)block + 1) >= block + size;
}

static unsigned evidence_at_the_end(const dump_layout *layout)
{
    unsigned count = live_map_agrees(layout);
    for (size_t block = layout->end;
         header_at(layout, layout->end) == 0 && count < ENOUGH_BLOCKS;) {
        uint32_t tag = word_at(layout, FOOTER_BEFORE(block));
        if (tag / 2 < MIN_UNITS || tag / 2 > block - layout->first)
            break;
        block -= tag / 2;
        bool listed = tag % 2 != 0 && is_head(layout, block, tag / 2);
        count += (unsigned)listed + (header_at(layout, block) == tag);
        if (header_at(layout, block) != tag)
            break;
    }
    return count;
}

typedef struct {
    dump_layout best;
    unsigned evidence;
    bool tied;
} election;

static bool starts_the_blocks(const dump_layout *layout, size_t usual)
{
    size_t block = layout->first;
    uint32_t tag = header_at(layout, block);
    size_t as_a_class = HEADER(block) - HEADS;
    if (as_a_class < MAX_CLASSES && is_marked(layout, CLASS_MAP, as_a_class) &&
        is_listed(layout, tag))
        return false;
    return confirmed_size(layout, block) != 0 || is_listed(layout, block) ||
           is_head(layout, block, tag / 2) ||
           (is_marked(layout, LIVE_MAP(layout->end), block) && next_live(layout, 0) == block) ||
           (block == usual && tag != 0);
}

/* A growable heap has more list heads than its size needs, and a cut dump looks like one. */
static void find_edges(dump_layout *layout)
{
    static _Alignas(16) char start[32];
    tagheap heap;
    layout->engine->describe(&heap, start + 16 - layout->skipped, layout->size, layout->size,
                             TAGHEAP_FIRST_FIT);
    layout->end = (size_t)heap.end;
    for (layout->first = (HEADS + EXACT_CLASSES + 2 + UNIT_WORDS - 1) / UNIT_WORDS;
         layout->first + MIN_UNITS <= layout->end &&
         FOOTER_BEFORE(layout->first) < HEADS + MAX_CLASSES + UNIT_WORDS;
         layout->first++)
        if (starts_the_blocks(layout, (size_t)heap.first))
            return;
    layout->first = (size_t)heap.first;
}

static void try_layout(election *vote, dump_layout *layout)
{
    find_edges(layout);
    unsigned evidence = evidence_at_the_start(layout) + evidence_at_the_end(layout);
    if (evidence > vote->evidence)
        *vote = (election){*layout, evidence, false};
    else if (evidence == vote->evidence)
        vote->tied = true;
}

static election try_each_layout(const uint8_t *bytes, size_t size, const dump_hints *hints)
{
    election vote = {0};
    for (int variant = 0; variant < 4; variant++) {
        const engine *library = variant < 2 ? &engine_8 : &engine_16;
        dump_layout layout = {bytes, size, library, .big_endian = variant % 2 != 0};
        for (; layout.skipped < library->alignment; layout.skipped++)
            if ((hints->engine == NULL || hints->engine == library) &&
                (!hints->has_address ||
                 (hints->address + layout.skipped) % library->alignment == 0))
                try_layout(&vote, &layout);
    }
    return vote;
}

/* There the first block of a list has a back link of 0, and word 0 is written to. */
static bool is_of_version_1_0(const dump_layout *layout)
{
    unsigned zeros = 0;
    for (size_t size_class = MIN_UNITS; size_class < class_count(layout); size_class++) {
        size_t head = word_at(layout, HEADS + size_class);
        if (head == 0 || confirmed_size(layout, head) == 0)
            continue;
        if (word_at(layout, BACK_LINK((uint64_t)head)) != 0)
            return false;
        zeros++;
    }
    return zeros != 0 && zeros + (word_at(layout, 0) != 0) >= 2;
}

#define REFUSE(...) (snprintf(problem, MAX_PROBLEM, __VA_ARGS__), false)

/* The size of the file gives the heap's end, unless the blocks themselves show another. */
static bool settle_end(dump_layout *layout, bool size_is_known, char *problem)
{
    unsigned blocks = 0;
    dump_layout walked = *layout;
    walked.end = walk_up(layout, SIZE_MAX, &blocks);
    uint32_t tag = header_at(layout, walked.end);
    bool runs_past = walked.end + tag / 2 > layout->end;
    bool surely_past = walked.end > layout->end || (runs_past && is_listed(layout, walked.end));
    if (!surely_past && (size_is_known || evidence_at_the_end(layout) != 0))
        return true;
    if (!surely_past && tag == 0 && blocks != 0 && (blocks == 1 || live_map_agrees(&walked))) {
        *layout = walked;
        layout->size = (size_t)bytes_in_use(&walked);
        return true;
    }
    walked.end += tag / 2;
    if (surely_past)
        return REFUSE("the dump is cut: it has %zu bytes, of a region of at least %" PRIu64,
                      layout->size, bytes_in_use(&walked));
    return REFUSE("the heap's end is not in the dump, so it is cut or its end is overwritten; if "
                  "the region is %zu bytes, give --size %zu",
                  layout->size, layout->size);
}

static const char *container_of(const uint8_t *bytes, size_t size)
{
    if (size >= 4 && memcmp(bytes, "\177ELF", 4) == 0)
        return "an ELF file";
    size_t digits = 1;
    while (digits < size && digits < 10 && bytes[digits] != 0 &&
           strchr("0123456789ABCDEFabcdef", bytes[digits]) != NULL)
        digits++;
    return digits < 10       ? NULL
           : bytes[0] == ':' ? "Intel HEX"
           : bytes[0] == 'S' ? "S-records"
                             : NULL;
}

static bool refuse_other(const uint8_t *bytes, size_t size, char *problem)
{
    const char *container = container_of(bytes, size);
    if (container != NULL)
        return REFUSE("this is %s, not a raw dump; objcopy -O binary converts it", container);
    if (size < TAGHEAP_MIN_REGION)
        return REFUSE("the dump is cut: it has %zu bytes, and a region has at least %u", size,
                      TAGHEAP_MIN_REGION);
    return REFUSE("this is not tagheap's layout: no heap starts at the dump's first byte");
}

bool find_layout(dump_layout *found, const uint8_t *bytes, size_t size, const dump_hints *hints,
                 char problem[MAX_PROBLEM])
{
    if (hints->size > size)
        return REFUSE("the dump is cut: it has %zu bytes, of a region of %zu", size, hints->size);
    size = hints->size != 0 ? hints->size : size;
    if (size < TAGHEAP_MIN_REGION)
        return refuse_other(bytes, size, problem);
    election vote = try_each_layout(bytes, size, hints);
    bool has_hints = hints->engine != NULL || hints->has_address;
    election open = has_hints ? try_each_layout(bytes, size, &(dump_hints){0}) : vote;
    const dump_layout *layout = &open.best;
    if (open.evidence < ENOUGH_EVIDENCE)
        return refuse_other(bytes, size, problem);
    if (vote.evidence < ENOUGH_EVIDENCE || 2 * vote.evidence < open.evidence)
        return REFUSE("the options do not match the dump's layout: alignment %zu, at an address "
                      "%zu above a multiple of that",
                      UNIT_BYTES, (UNIT_BYTES - layout->skipped) % UNIT_BYTES);
    *found = vote.best;
    if (is_of_version_1_0(found))
        return REFUSE("this is the layout of tagheap 1.0.0, whose lists are linked differently");
    if (!settle_end(found, hints->size != 0, problem))
        return false;
    if (vote.tied)
        return REFUSE("the heap has too few blocks to show its layout%s",
                      hints->has_address ? "" : "; give the region's address with --address");
    layout = found;
    return (layout->size >= TAGHEAP_MIN_REGION - 2 * UNIT_BYTES &&
            HEADS + MAX_CLASSES <= LIVE_MAP(layout->end) &&
            layout->engine->class_of(layout->size / UNIT_BYTES) < class_count(layout)) ||
           REFUSE("this is not tagheap's layout: its list heads do not suit its size");
}
