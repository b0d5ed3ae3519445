#include "dump.h"

#include <stdlib.h>

/* Up to the next live block, or to a sound free one just before that. */
static size_t unreadable_size(const dump_layout *layout, size_t block, size_t marked)
{
    size_t unit = layout->engine->alignment;
    uint32_t tag = word_at(layout, marked * unit / 4 - 2);
    size_t room = marked - block;
    bool ends_free = tag % 2 != 0 && tag / 2 + MIN_BLOCK_BYTES / unit <= room &&
                     confirmed_size(layout, marked - tag / 2) == tag / 2;
    return ends_free ? room - tag / 2 : room;
}

/* The live map says where the next live block starts, so a bad header spoils no more than that. */
void visit_dump(const dump_layout *layout, stretch_visitor *visit, void *context)
{
    size_t unit = layout->engine->alignment;
    size_t reached = 0;
    size_t marked = next_live(layout, layout->first);
    for (size_t block = layout->first, size; block < layout->end; block += size) {
        bool is_live = block == marked;
        marked = is_live ? next_live(layout, block + 1) : marked;
        uint32_t tag = word_at(layout, block * unit / 4 - 1);
        size = tag / 2;
        bool readable = size >= MIN_BLOCK_BYTES / unit && size <= marked - block &&
                        (confirmed_size(layout, block) != 0 || (tag % 2 == 0) == is_live);
        size = readable ? size : unreadable_size(layout, block, marked);
        size_t offset = layout->skipped + block * unit;
        visit(context, reached, offset - reached, BOOKKEEPING);
        reached = offset + size * unit - BLOCK_TAG_BYTES;
        visit(context, offset, reached - offset,
              is_live        ? LIVE
              : !readable    ? UNREADABLE
              : tag % 2 == 0 ? LIVE
                             : FREE);
    }
    visit(context, reached, layout->size - reached, BOOKKEEPING);
}

static void add_up(void *context, size_t offset, size_t bytes, stretch_kind kind)
{
    (void)offset;
    dump_report *report = context;
    report->bytes[kind] += bytes;
    report->blocks[kind]++;
    if (kind == FREE && bytes > report->largest_free)
        report->largest_free = bytes;
    if (kind == FREE && (report->smallest_free == 0 || bytes < report->smallest_free))
        report->smallest_free = bytes;
}

static void find_culprit(void *context, size_t offset, size_t bytes, stretch_kind kind)
{
    dump_report *report = context;
    if (offset > report->fault_offset)
        return;
    report->fault_in = kind;
    if (kind == LIVE) {
        report->culprit_offset = offset;
        report->culprit_bytes = bytes;
    }
}

/* The checker gets a copy in this machine's byte order, and a handle with the walk's counts. */
static bool run_checker(dump_report *report, tagheap_policy policy)
{
    const dump_layout *layout = &report->layout;
    size_t count = (size_t)(bytes_in_use(layout) - layout->skipped) / 4;
    uint32_t *copy = aligned_alloc(16, 16 + (4 * count + 15) / 16 * 16);
    if (copy == NULL)
        return false;
    uint32_t *words = copy + 4;
    for (size_t i = 0; i < count; i++)
        words[i] = word_at(layout, i);
    tagheap heap;
    layout->engine->describe(&heap, (char *)words - layout->skipped, layout->size, layout->size,
                             policy);
    heap.first = (int32_t)layout->first;
    heap.end = (int32_t)layout->end;
    heap.classes = (int32_t)class_count(layout);
    heap.live_blocks = (int32_t)report->blocks[LIVE];
    heap.used_words = heap.peak_words = (int32_t)(report->bytes[LIVE] / 4);
    heap.free_words = (int32_t)(report->bytes[FREE] / 4);
    report->fault = layout->engine->check(&heap, &report->fault_offset);
    free(copy);
    return true;
}

bool examine_dump(dump_report *report, const dump_layout *layout, tagheap_policy policy)
{
    *report = (dump_report){.layout = *layout};
    visit_dump(layout, add_up, report);
    if (!run_checker(report, policy))
        return false;
    if (report->fault_offset != 0) {
        report->fault_word = word_at(layout, (report->fault_offset - layout->skipped) / 4);
        visit_dump(layout, find_culprit, report);
    }
    return true;
}
