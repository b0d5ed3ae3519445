/* Who can have done the damage. It goes up through the bytes whose right values are known: the tags,
 * and in a debug build the records, canaries and free memory. The damage is the first changed byte
 * and those after it, up to a barrier: bytes that are so clearly intact that no write has crossed them.
 *
 *   mistake                   what it can have written
 *   a run up                  from the end of its block's data, across no barrier
 *   a run down                from the start of its block's data, across no barrier
 *   a store past the end      a few bytes, anywhere before the next block's data
 *   a write before the start  anything that begins between its block's header and its data
 *   a write after free        anything in a free block that begins in what was its block
 *   a stack's overflow        anything a little way below the stack, since frames have gaps
 *
 * Each that fits gives a suspect. There is a culprit only if they are all one block. */
#include "layout.h"

enum { CANARY = 0xFD, FREED = 0xDD, BARRIER_BYTES = 3, STORE_BYTES = 8, REACH_BYTES = 256 };
enum { LEAD_IN_VERSION_1 = 32, RECORD_IN_VERSION_1 = 24 };

typedef struct {
    const dump_layout *layout;
    bool is_debug;

    /* Where the walk is. A suspect with no mistake is none. */
    dump_suspect below; /* the last live block whose data it has passed */
    dump_suspect
        around; /* the live block whose data it is coming to, or the freed one that it is in */
    size_t end_of_below, intact_bytes;
    bool has_barrier_since_below, is_in_free_block;
    const char *part;

    /* The damage, and what can have done it. */
    size_t first, last;
    const char *fault, *doubt; /* a doubt leaves no culprit */
    bool has_ended, starts_at_a_block_end, starts_in_free_block, is_above_damaged;
    dump_suspect run_up, run_down, store, own, above;
} account;

static size_t start_of_data(const dump_suspect *block)
{
    return block->offset + block->record.lead;
}

static void see_barrier(account *walk)
{
    walk->has_barrier_since_below = true;
    walk->has_ended = walk->fault != NULL;
}

static void see_change(account *walk, size_t offset)
{
    walk->intact_bytes = 0;
    if (walk->fault == NULL) {
        bool has_below = walk->below.mistake != NULL,
             is_in_freed_data = walk->is_in_free_block && walk->around.mistake != NULL &&
                                offset >= start_of_data(&walk->around);
        size_t reach = walk->is_debug ? REACH_BYTES : STORE_BYTES;
        bool is_next =
            walk->below.offset + walk->below.bytes + BLOCK_TAG_BYTES == walk->around.offset;
        walk->fault = walk->part;
        walk->first = offset;
        walk->starts_at_a_block_end = has_below && offset == walk->end_of_below;
        walk->starts_in_free_block = walk->is_in_free_block;
        walk->own = walk->around;
        if (has_below && !walk->has_barrier_since_below)
            walk->run_up = walk->below;
        if (has_below && !is_in_freed_data &&
            (offset - walk->end_of_below < reach || is_next ||
             offset < walk->below.offset + walk->below.bytes))
            walk->store = walk->below;
    }
    if (!walk->has_ended)
        walk->last = offset;
    walk->is_above_damaged |=
        walk->above.mistake == NULL && !walk->is_in_free_block && walk->around.mistake != NULL;
}

static void see_pattern(account *walk, size_t from, size_t to, uint8_t value)
{
    const dump_layout *layout = walk->layout;
    for (walk->intact_bytes = 0; from < to; from++)
        if (layout->bytes[from - layout->offset] != value)
            see_change(walk, from);
        else if (++walk->intact_bytes == BARRIER_BYTES)
            see_barrier(walk);
}

/* A word of zeros is no barrier, since that is what a run often writes. */
static void see_word(account *walk, size_t offset, uint32_t expected)
{
    uint32_t difference = word_at(walk->layout, index_at(walk->layout, offset)) ^ expected;
    for (size_t i = 0; i < 4; i++)
        if ((difference >> 8 * (walk->layout->big_endian ? 3 - i : i) & 0xFF) != 0)
            see_change(walk, offset + i);
    if (difference == 0 && expected != 0)
        see_barrier(walk);
}

/* One copy of a record, which should mirror the other. Only as a whole is it a barrier. */
static void see_record(account *walk, size_t offset, size_t other, size_t bytes, bool is_whole)
{
    const uint8_t *region = walk->layout->bytes;
    size_t start = walk->layout->offset;
    for (size_t i = 0; i < bytes && !is_whole; i++)
        if (region[offset + i - start] != region[other + bytes - 4 - i / 4 * 4 + i % 4 - start])
            see_change(walk, offset + i);
    if (is_whole)
        see_barrier(walk);
}

static void see_data(account *walk, dump_suspect block, size_t end)
{
    if (walk->fault != NULL && !walk->has_ended)
        walk->run_down = block;
    if (walk->fault != NULL && (walk->above.mistake == NULL || !walk->has_ended))
        walk->above = block;
    walk->below = block;
    walk->below.mistake = "overrun";
    walk->end_of_below = end;
    walk->has_barrier_since_below = false;
    walk->around.mistake = NULL;
    walk->part = "the canary after a block is overwritten";
}

static void see_debug_block(account *walk, dump_suspect block)
{
    size_t stop = block.offset + block.bytes, bytes = block.record.bytes;
    size_t rear = block.record.version == 2 ? stop - bytes : stop;
    if (block.record.lead == 0) {
        /* Version 1 has one copy. Without it, the block may still have the usual lead. */
        see_change(walk, block.offset + RECORD_IN_VERSION_1 - 1);
        see_pattern(walk, block.offset + RECORD_IN_VERSION_1, block.offset + LEAD_IN_VERSION_1,
                    CANARY);
        see_data(walk, block, stop - 1);
        see_pattern(walk, stop - 1, stop, CANARY);
        return;
    }
    see_record(walk, block.offset, rear, bytes,
               read_record(walk->layout, block.offset, block.bytes, FRONT_RECORD).lead != 0);
    see_pattern(walk, block.offset + bytes, start_of_data(&block), CANARY);
    see_data(walk, block, start_of_data(&block) + block.record.size);
    see_pattern(walk, walk->end_of_below, rear, CANARY);
    if (rear != stop)
        see_record(walk, rear, block.offset, bytes,
                   read_record(walk->layout, block.offset, block.bytes, REAR_RECORD).lead != 0);
}

/* After its two links, it holds one pattern and the records of the blocks that were freed there. */
static void see_free_memory(account *walk, size_t offset, size_t stop)
{
    const dump_layout *layout = walk->layout;
    size_t from = offset + 8, end_of_freed = stop;
    walk->part = "freed memory has been written to";
    for (size_t unit = offset; unit < stop; unit += UNIT_BYTES) {
        dump_record record = unit + 8 >= from
                                 ? read_record(layout, unit, stop + UNIT_BYTES - unit, FREED_RECORD)
                                 : (dump_record){0};
        if (record.lead == 0 && unit < end_of_freed)
            continue;
        see_pattern(walk, from,
                    record.lead != 0 && unit + 8 < end_of_freed ? unit + 8 : end_of_freed, FREED);
        from = from > end_of_freed ? from : end_of_freed;
        walk->around.mistake = NULL;
        end_of_freed = stop;
        if (record.lead == 0)
            continue;
        see_barrier(walk);
        walk->around =
            (dump_suspect){"write after free", unit, record.lead + record.size, .record = record};
        from = unit + record.bytes;
        end_of_freed =
            unit + record.lead + record.size < stop ? unit + record.lead + record.size + 1 : stop;
    }
    see_pattern(walk, from, stop, FREED);
}

static void see_stretch(void *context, size_t offset, size_t bytes, stretch_kind kind)
{
    account *walk = context;
    if (kind == BOOKKEEPING || (walk->has_ended && walk->above.mistake != NULL))
        return;
    uint32_t tag = (uint32_t)(2 * ((bytes + BLOCK_TAG_BYTES) / walk->layout->engine->alignment) +
                              (kind != LIVE));
    dump_suspect block = {kind == LIVE ? "underrun" : NULL, offset, .bytes = bytes};
    block.record =
        kind == LIVE && walk->is_debug ? record_in_dump(walk->layout, offset, bytes) : block.record;
    walk->around = block;
    walk->is_in_free_block = kind != LIVE;
    walk->part = "the canary before a block is overwritten";
    bool is_first_damage = walk->fault == NULL;
    see_word(walk, offset - 4, tag);
    if (is_first_damage && kind == UNREADABLE && !walk->layout->has_handle)
        walk->doubt = "With no handle in the dump, where these blocks lie is not certain.";
    if (kind == LIVE && walk->is_debug && bytes > LEAD_IN_VERSION_1)
        see_debug_block(walk, block);
    else if (kind == LIVE)
        see_data(walk, block, offset + bytes);
    else if (walk->is_debug)
        see_free_memory(walk, offset, offset + bytes);
    walk->around.mistake = NULL;
    see_word(walk, offset + bytes, tag);
}

static void add_suspect(dump_report *report, const dump_suspect *block)
{
    for (size_t i = 0; i < report->suspect_count; i++)
        if (report->suspects[i].offset == block->offset)
            return;
    if (block->mistake != NULL)
        report->suspects[report->suspect_count++] = *block;
}

/* A stack is a suspect even across a barrier. True if its task's stack pointer proves the overflow. */
static bool weigh_stack(account *walk)
{
    dump_suspect *stack = &walk->above;
    bool is_proved = stack->mistake != NULL && ask_if_stack(walk->layout, stack);
    bool is_near = stack->offset < walk->last + REACH_BYTES && !walk->starts_at_a_block_end;
    stack->mistake = stack->is_stack && (is_proved || is_near || walk->is_above_damaged)
                         ? "stack overflow"
                         : NULL;
    return is_proved;
}

/* Without canaries, a run down of 8 bytes or more reads as a run up, which is far more common. */
static bool looks_like_a_plain_overrun(const account *walk)
{
    const dump_layout *layout = walk->layout;
    return !walk->is_debug && walk->run_up.mistake != NULL && walk->above.mistake == NULL &&
           (walk->starts_at_a_block_end ||
            layout->bytes[walk->run_up.offset - 4 - layout->offset] == 0);
}

static void name_suspects(dump_report *report, account *walk)
{
    if (weigh_stack(walk)) {
        add_suspect(report, &walk->above);
    } else if (looks_like_a_plain_overrun(walk)) {
        add_suspect(report, &walk->run_up);
        if (walk->run_down.mistake != NULL)
            report->caveat = "Less likely, the next block ran back by 8 bytes or more.";
    } else {
        add_suspect(report, &walk->run_up);
        if (walk->last - walk->first < STORE_BYTES)
            add_suspect(report, &walk->store);
        add_suspect(report, &walk->above);
        if (!walk->starts_in_free_block || walk->run_down.mistake == NULL)
            add_suspect(report, &walk->own);
        add_suspect(report, &walk->run_down);
    }
    if (report->suspect_count > 1)
        walk->doubt =
            "A write past one block and a write before another would both look like this.";
    else if (walk->starts_in_free_block && walk->run_up.mistake == NULL &&
             report->suspects[0].offset == walk->store.offset)
        walk->doubt = "A write after free would look like this too.";
    report->has_culprit = report->suspect_count == 1 && walk->doubt == NULL;
    if (report->suspect_count != 0 && walk->doubt != NULL)
        report->caveat = walk->doubt;
}

void blame(dump_report *report, bool is_debug)
{
    /* Tags that tile the heap are a better guide than a live map that may be overwritten. */
    dump_layout layout = report->layout;
    layout.has_map = layout.has_map && walk_up(&layout, layout.end, &(unsigned){0}) != layout.end;
    account walk = {&layout, is_debug, .part = tagheap_status_text(TAGHEAP_BAD_FENCE)};
    size_t unit_words = layout.engine->alignment / 4;
    see_word(&walk, offset_at(&layout, unit_words * layout.first - 2), 0);
    if (walk.fault != NULL && word_at(&layout, HEADS) != 0)
        walk.doubt = "A run from below the heap would look like this too.";
    visit_dump(&layout, see_stretch, &walk);
    if (layout.has_end)
        see_word(&walk, offset_at(&layout, unit_words * layout.end - 1), 0);
    if (walk.fault == NULL)
        return;
    if (report->fault == NULL) {
        report->fault = walk.fault;
        report->fault_offset = offset_at(&layout, index_at(&layout, walk.first));
    }
    name_suspects(report, &walk);
}
