/* What is in one heap, what is wrong with it, and which block did that. */
#include <stdlib.h>

#include "layout.h"

/* See docs/debugging.md. */
enum {
    LIVE_MARK = 0x74684401,
    FREED_MARK = 0x74684601,
    RECORD_BYTES = 24,
    GUARD = 0xFD,
    FREED = 0xDD
};

static size_t offset_at(const dump_layout *layout, uint64_t index)
{
    return layout->offset + layout->skipped + 4 * (size_t)index;
}

dump_record record_in_dump(const dump_layout *layout, size_t offset, bool is_live)
{
    size_t at = (offset - offset_at(layout, 0)) / 4;
    uint32_t lead = word_at(layout, at + (is_live ? 1 : 6)), size = word_at(layout, at + 2),
             low = word_at(layout, at + 3), high = word_at(layout, at + 4);
    bool is_sealed = word_at(layout, at + 5) ==
                         (lead ^ size ^ low ^ high ^ (is_live ? LIVE_MARK : FREED_MARK)) &&
                     (!is_live || word_at(layout, at) == LIVE_MARK);
    return is_sealed && lead > RECORD_BYTES &&
                   (uint64_t)offset + lead + size < layout->offset + layout->size
               ? (dump_record){lead, size, (uint64_t)high << 32 | low}
               : (dump_record){0};
}

/* Up to the next live block, or to a sound free one just before that. */
static size_t unreadable_size(const dump_layout *layout, size_t block, size_t marked)
{
    uint32_t tag = word_at(layout, FOOTER_BEFORE(marked));
    bool ends_free = tag % 2 != 0 && tag / 2 + MIN_UNITS <= marked - block &&
                     confirmed_size(layout, marked - tag / 2) == tag / 2;
    return marked - block - (ends_free ? tag / 2 : 0);
}

/* Whether a block's header can be true. It is not if a footer shows another size. */
static bool is_readable(const dump_layout *layout, size_t block, size_t marked, bool is_live)
{
    uint32_t tag = header_at(layout, block);
    size_t size = unreadable_size(layout, block, marked);
    return tag / 2 >= MIN_UNITS && tag / 2 <= marked - block &&
           (confirmed_size(layout, block) != 0 || !layout->has_map ||
            ((tag % 2 == 0) == is_live &&
             word_at(layout, FOOTER_BEFORE(block + size)) != 2 * size + !is_live));
}

/* The live map says where the next live block starts, so a bad header spoils no more than that. */
void visit_dump(const dump_layout *layout, stretch_visitor *visit, void *context)
{
    size_t reached = layout->offset;
    size_t marked = next_live(layout, layout->first, layout->end);
    for (size_t block = layout->first, size; block < layout->end; block += size) {
        bool is_live = block == marked;
        marked = is_live ? next_live(layout, block + 1, layout->end) : marked;
        bool readable = is_readable(layout, block, marked, is_live);
        size = readable ? header_at(layout, block) / 2 : unreadable_size(layout, block, marked);
        size_t offset = offset_at(layout, PAYLOAD(block));
        visit(context, reached, offset - reached, BOOKKEEPING);
        reached = offset + USABLE_BYTES(size);
        visit(context, offset, reached - offset,
              is_live                             ? LIVE
              : !readable                         ? UNREADABLE
              : header_at(layout, block) % 2 == 0 ? LIVE
                                                  : FREE);
    }
    visit(context, reached, layout->offset + layout->size - reached, BOOKKEEPING);
}

static void add_up(void *context, size_t offset, size_t bytes, stretch_kind kind)
{
    dump_report *report = context;
    report->bytes[kind] += bytes;
    report->blocks[kind]++;
    report->records += kind == LIVE && record_in_dump(&report->layout, offset, true).lead != 0;
    if (kind == FREE && bytes > report->largest_free)
        report->largest_free = bytes;
    if (kind == FREE && (report->smallest_free == 0 || bytes < report->smallest_free))
        report->smallest_free = bytes;
}

static void note_fault(dump_report *report, const char *fault, size_t offset, const char *mistake,
                       size_t culprit)
{
    report->fault = fault;
    report->fault_offset = offset - (offset - offset_at(&report->layout, 0)) % 4;
    report->mistake = mistake;
    report->culprit_offset = mistake != NULL ? culprit : 0;
}

static void place_fault(void *context, size_t offset, size_t bytes, stretch_kind kind)
{
    dump_report *report = context;
    report->fault_in = offset <= report->fault_offset ? kind : report->fault_in;
    if (offset == report->culprit_offset && kind == LIVE) {
        report->culprit_bytes = bytes;
        report->culprit = record_in_dump(&report->layout, offset, true);
    }
}

/* The first byte from `from` up to `to` that is not `value`, or `to`. */
static size_t first_unlike(const dump_layout *layout, size_t from, size_t to, int value)
{
    while (from < to && layout->bytes[from - layout->offset] == value)
        from++;
    return from < to ? from : to;
}

/* A debug build's guards and free memory, where the tags are sound. */
static void check_patterns(void *context, size_t offset, size_t bytes, stretch_kind kind)
{
    dump_report *report = context;
    const dump_layout *layout = &report->layout;
    dump_record record = {0};
    size_t stop = offset + bytes, freed = 0, bad;
    if (report->fault == NULL && kind == LIVE) {
        record = record_in_dump(layout, offset, true);
        if ((bad = record.lead == 0
                       ? offset
                       : first_unlike(layout, offset + RECORD_BYTES, offset + record.lead,
                                      GUARD)) != offset + record.lead ||
            record.lead == 0)
            note_fault(report, "the guard before a block is overwritten", bad, "underrun", offset);
        else if ((bad = first_unlike(layout, offset + record.lead + record.size, stop, GUARD)) !=
                 stop)
            note_fault(report, "the guard after a block is overwritten", bad, "overrun", offset);
    }
    for (bad = offset + 8; report->fault == NULL && kind == FREE &&
                           (bad = first_unlike(layout, bad, stop, FREED)) != stop;) {
        size_t start = (bad - offset - 8) / UNIT_BYTES * UNIT_BYTES + offset;
        if (start != freed && record_in_dump(layout, start, false).lead != 0) {
            record = record_in_dump(layout, freed = start, false);
            bad = start + RECORD_BYTES + 4;
            continue;
        }
        note_fault(report, "freed memory has been written to", bad,
                   bad - freed <= record.lead + record.size ? "write after free" : NULL, freed);
        report->culprit = report->mistake != NULL ? record : report->culprit;
        report->culprit_bytes = report->culprit.lead + report->culprit.size;
    }
}

/* `block` is the first whose tags disagree. A write that ran upwards spoils a footer first, and one
 * that ran downwards a header. */
static void blame_tags(dump_report *report, size_t block)
{
    const dump_layout *layout = &report->layout;
    uint32_t tag = header_at(layout, block);
    size_t marked = next_live(layout, block + 1, layout->end), next = block + tag / 2,
           offset = offset_at(layout, PAYLOAD(block));
    bool is_live = layout->has_map ? bit_at(layout, LIVE_MAP(layout->end), block) : tag % 2 == 0;
    if (!is_readable(layout, block, marked, is_live)) {
        bool may_come_from_below = block != layout->first
                                       ? word_at(layout, FOOTER_BEFORE(block)) == tag
                                       : word_at(layout, HEADS) != 0;
        report->caveat =
            may_come_from_below
                ? "This block's underrun and an overrun from below would both look like this."
                : NULL;
        note_fault(report, tagheap_status_text(TAGHEAP_BAD_HEADER), offset - 4,
                   is_live && layout->has_map && !may_come_from_below ? "underrun" : NULL, offset);
        return;
    }
    size_t footer = offset_at(layout, FOOTER_BEFORE(next));
    dump_record record = record_in_dump(layout, offset, true);
    size_t guard = offset + record.lead + record.size;
    bool may_come_from_above =
        next == marked && next != layout->end && confirmed_size(layout, next) == 0;
    uint8_t first_byte = (uint8_t)(layout->big_endian ? tag >> 24 : tag);
    bool starts_whole =
        record.lead != 0
            ? first_unlike(layout, guard, guard + 1, GUARD) != guard
            : first_byte != 0 && first_unlike(layout, footer, footer + 1, first_byte) != footer;
    note_fault(report, tagheap_status_text(TAGHEAP_BAD_FOOTER), footer,
               is_live && !(may_come_from_above && starts_whole) ? "overrun" : NULL, offset);
    if (may_come_from_above && record.lead != 0 && starts_whole)
        note_fault(report, report->fault, footer, "underrun", footer + 8);
    else if (may_come_from_above && record.lead == 0)
        report->caveat = report->mistake != NULL
                             ? "Less likely, the next block ran back by 8 bytes or more."
                             : "A write past this block and the next block's underrun would both "
                               "look like this.";
}

/* The checker gets a copy in this machine's byte order, and the device's counters or the walk's. */
static bool run_checker(dump_report *report, tagheap_policy policy)
{
    const dump_layout *layout = &report->layout;
    size_t count = REGION_WORDS(layout->end), offset = 0;
    uint32_t *words = aligned_alloc(16, (4 * count + 15) / 16 * 16);
    if (words == NULL)
        return false;
    for (size_t i = 0; i < count; i++)
        words[i] = word_at(layout, i);
    int32_t used = (int32_t)(report->bytes[LIVE] / 4);
    tagheap heap = {NULL,
                    1,
                    (uint8_t)policy,
                    (uint8_t)layout->skipped,
                    (int32_t)layout->end,
                    (int32_t)layout->first,
                    (int32_t)class_count(layout),
                    used,
                    (int32_t)report->blocks[LIVE],
                    (int32_t)(report->bytes[FREE] / 4),
                    used,
                    .size = layout->size,
                    layout->size};
    heap = layout->has_handle ? layout->handle : heap;
    heap.words = words;
    tagheap_status status = layout->engine->check(&heap, &offset);
    free(words);
    if (status != TAGHEAP_OK)
        report->fault = tagheap_status_text(
            status == TAGHEAP_BAD_COUNTER && heap.running == 0 ? TAGHEAP_DAMAGED : status);
    report->fault_offset = offset != 0 ? layout->offset + offset : 0;
    return true;
}

bool examine_dump(dump_report *report, const dump_layout *found, tagheap_policy policy)
{
    *report = (dump_report){.layout = *found};
    dump_layout *layout = &report->layout;
    size_t reached = walk_up(layout, layout->end, &(unsigned){0});
    /* An overrun that has gone through the fence may have reached the live map. */
    layout->has_map =
        layout->has_map && (reached == layout->end ||
                            (header_at(layout, layout->end) == 0 && map_agrees(layout, reached)));
    visit_dump(layout, add_up, report);
    if (reached != layout->end)
        blame_tags(report, reached);
    else if (!run_checker(report, policy))
        return false;
    if (report->records != 0 && report->fault == NULL)
        visit_dump(layout, check_patterns, report);
    if (report->fault_offset != 0) {
        report->fault_word = word_at(layout, (report->fault_offset - offset_at(layout, 0)) / 4);
        visit_dump(layout, place_fault, report);
    }
    return true;
}
