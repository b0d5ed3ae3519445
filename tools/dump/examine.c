/* What is in one heap, and what is wrong with it. */
#include <stdlib.h>

#include "layout.h"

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
    unsigned version = kind == LIVE ? record_in_dump(&report->layout, offset, bytes).version : 0;
    report->records +=
        version != 0 || (kind == LIVE && looks_like_a_debug_block(&report->layout, offset));
    report->numbered_records += version >= 2;
    if (kind == FREE && bytes > report->largest_free)
        report->largest_free = bytes;
    if (kind == FREE && (report->smallest_free == 0 || bytes < report->smallest_free))
        report->smallest_free = bytes;
}

static void place_fault(void *context, size_t offset, size_t bytes, stretch_kind kind)
{
    dump_report *report = context;
    (void)bytes;
    report->fault_in = offset <= report->fault_offset ? kind : report->fault_in;
}

/* `block` is the first whose tags disagree. */
static void find_bad_tag(dump_report *report, size_t block)
{
    const dump_layout *layout = &report->layout;
    uint32_t tag = header_at(layout, block);
    bool is_live = layout->has_map ? bit_at(layout, LIVE_MAP(layout->end), block) : tag % 2 == 0;
    bool is_in_footer =
        is_readable(layout, block, next_live(layout, block + 1, layout->end), is_live);
    report->fault = tagheap_status_text(is_in_footer ? TAGHEAP_BAD_FOOTER : TAGHEAP_BAD_HEADER);
    report->fault_offset =
        offset_at(layout, is_in_footer ? FOOTER_BEFORE(block + tag / 2) : HEADER(block));
}

/* A release build's blocks may hold a few records, left in the RAM by a debug build. */
static bool is_of_a_debug_build(const dump_report *report)
{
    const dump_layout *layout = &report->layout;
    if (report->blocks[LIVE] == 0)
        return read_record(layout, offset_at(layout, PAYLOAD(layout->first)), report->largest_free,
                           FREED_RECORD)
                       .lead != 0 &&
               word_at(layout, FOOTER_BEFORE(layout->end) - 1) == 0xDDDDDDDD;
    return report->records != 0 &&
           (report->fault != NULL || 2 * report->records >= report->blocks[LIVE]);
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
        find_bad_tag(report, reached);
    else if (!run_checker(report, policy))
        return false;
    blame(report, is_of_a_debug_build(report));
    if (report->fault_offset != 0) {
        report->fault_word = word_at(layout, index_at(layout, report->fault_offset));
        visit_dump(layout, place_fault, report);
    }
    return true;
}
