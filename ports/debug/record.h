/* The record of a block in a debug build. docs/debugging.md has the format. A live block has it
 * twice, so that a write from either side leaves one copy. The rear one runs backwards.
 *
 *   live:   mark | lead | size | serial | shape | seal | task | callers | canary | data | canary | copy
 *   freed:  link | link | size | lead   | shape | seal | task | callers | the pattern of free memory */
#ifndef TAGHEAP_DEBUG_RECORD_H
#define TAGHEAP_DEBUG_RECORD_H

#include "../base/bytes.h"
#include "../base/internals.h"
#include "context.h"

enum {
    record_mark,
    record_lead,
    record_size,
    record_serial,
    record_shape,
    record_seal,
    record_task
};

enum {
    record_freed_lead = record_serial,
    address_words = sizeof(uintptr_t) / 4,
    least_rear_canary = 4,  /* in bytes. The front one has at least twice that. */
    live_mark = 0x74684402, /* "thD", and the format's version */
    freed_mark = 0x74684602
};

/* The lead is the bytes from a block's start to its data. It is 0 if there is no record. */
typedef struct {
    size_t lead;
    size_t size;
    size_t place; /* the index of the record's first word, which is odd for a rear copy */
} tagheap_block_record;

/*% logic integer first_caller = record_task + (option_freertos != 0 ? address_words + task_name_words : 0);
    logic integer record_length = first_caller + address_words * frames_kept;
    logic integer shortest_lead = (4 * record_length + 8 + UNIT_BYTES - 1) / UNIT_BYTES * UNIT_BYTES;

    predicate holds_record(tagheap *heap, integer place) = 0 <= place && (place % 2 != 0
      ? record_length <= place < LIVE_MAP(heap->end) : place + record_length <= LIVE_MAP(heap->end));
    predicate is_record_of(tagheap *heap, integer block, tagheap_block_record record) =
      record.lead == 0 ? record.size == 0 : holds_record(heap, record.place) &&
        4 * record_length + 8 <= shortest_lead <= record.lead && record.lead % UNIT_BYTES == 0 &&
        UNIT_BYTES * block + record.lead + record.size + TAG_BYTES < UNIT_BYTES * heap->end;
*/

/* The longest lead of any block so far, in units. */
TAGHEAP_DATA static units longest_lead;

/*% assigns \nothing;
    ensures \result == first_caller; */
INLINE size_t record_callers(void)
{
    return record_task + (option_freertos ? address_words + task_name_words : 0u);
}

/*% assigns \nothing;
    ensures \result == record_length && 6 < \result < 64; */
INLINE size_t record_words(void)
{
    return record_callers() + address_words * frame_count();
}

/*% assigns \nothing;
    ensures \result == shortest_lead && \result % UNIT_BYTES == 0;
    ensures 4 * record_length + 8 <= \result < 512; */
INLINE size_t least_lead(void)
{
    return (4 * record_words() + 8 + UNIT_BYTES - 1) / UNIT_BYTES * UNIT_BYTES;
}

/* The bytes that a block needs after its data. */
/*% assigns \nothing;
    ensures \result == 4 * record_length + least_rear_canary < 512; */
INLINE size_t least_tail(void)
{
    return least_rear_canary + 4 * record_words();
}

/* What a reader of a dump must know of this build. */
/*% assigns \nothing; */
INLINE word shape_of_records(void)
{
    return (word)(0x10000 * (record_callers() - record_task) + 0x100 * (size_t)address_words +
                  frame_count());
}

/* The mask costs nothing, and tells WP the range. */
/*% assigns \nothing;
    ensures 0 <= \result <= UINT32_MAX; */
INLINE word low_word(uint64_t value)
{
    return (word)(value & UINT32_MAX);
}

/*% requires sound(heap) && holds_record(heap, place) && field < record_length;
    assigns \nothing;
    ensures 0 <= \result <= UINT32_MAX; */
INLINE word field_of(const tagheap *heap, size_t place, size_t field)
{
    return low_word(heap->words[place % 2 != 0 ? place - field : place + field]);
}

/*% requires sound(heap) && holds_record(heap, place) && field + address_words <= record_length;
    assigns \nothing; */
INLINE uintptr_t address_field_of(const tagheap *heap, size_t place, size_t field)
{
    uint64_t both = field_of(heap, place, field + address_words - 1) * UINT64_C(0x100000000) +
                    field_of(heap, place, field);
    return (uintptr_t)(both & UINTPTR_MAX);
}

/*% requires sound(heap) && holds_record(heap, place);
    assigns \nothing; */
OUT_OF_LINE word seal_of(const tagheap *heap, size_t place, bool is_live)
{
    word seal = is_live ? live_mark : freed_mark;
    /*% loop invariant i <= record_length && seal <= UINT32_MAX;
        loop assigns i, seal;
        loop variant record_length - i; */
    for (size_t i = is_live ? record_lead : record_size; i < record_words(); i++)
        if (i != record_seal)
            seal = low_word(UINT64_C(31) * seal + field_of(heap, place, i));
    return seal;
}

/* None, unless it is sealed and the block's data, with a byte after that, lies in the heap. */
/*% requires sound(heap) && place <= UINT32_MAX;
    assigns \nothing;
    ensures is_record_of(heap, block, \result) && (\result.lead != 0 ==> \result.place == place); */
OUT_OF_LINE tagheap_block_record read_record(const tagheap *heap, units block, size_t place,
                                             bool is_live)
{
    tagheap_block_record none = {0, 0, 0};
    size_t count = record_words();
    size_t limit = LIVE_MAP(end_of(heap));
    if (block >= end_of(heap) || place >= limit || (place % 2 == 0 && count > limit - place) ||
        place < count || field_of(heap, place, record_shape) != shape_of_records())
        return none;
    tagheap_block_record found = {field_of(heap, place, is_live ? record_lead : record_freed_lead),
                                  field_of(heap, place, record_size), place};
    size_t room = USABLE_BYTES(end_of(heap) - block);
    if (field_of(heap, place, record_seal) != seal_of(heap, place, is_live) ||
        (is_live && field_of(heap, place, record_mark) != live_mark) || found.lead < least_lead() ||
        found.lead % UNIT_BYTES != 0 || found.lead >= room || found.size >= room - found.lead)
        return none;
    return found;
}

/*% requires sound(heap) && block <= MAX_UNITS;
    assigns \nothing;
    ensures is_record_of(heap, block, \result); */
INLINE tagheap_block_record front_record(const tagheap *heap, units block, bool is_live)
{
    return read_record(heap, block, PAYLOAD(block), is_live);
}

/* The size of a live block, or 0. If its header is overwritten, the next live block shows it. */
/*% requires sound(heap) && 0 < block < heap->end;
    assigns \nothing;
    ensures block + \result <= heap->end; */
OUT_OF_LINE units extent_of(const tagheap *heap, units block)
{
    units size = possible_size(heap, block);
    if (tagged_size(heap, block, 0) != 0)
        return size;
    units after = next_marked(heap, block + 1, end_of(heap));
    after -= free_before(heap, after);
    if (after <= block)
        return size;
    bool is_false =
        size == 0 || size > after - block || footer_before(heap, after) == 2 * (after - block);
    return is_false ? after - block : size;
}

/*% requires sound(heap) && 0 < block && block + size <= heap->end;
    assigns \nothing;
    ensures is_record_of(heap, block, \result); */
INLINE tagheap_block_record rear_record(const tagheap *heap, units block, units size)
{
    return read_record(heap, block, size != 0 ? FOOTER_BEFORE(block + size) - 1 : 0, true);
}

/* Whichever copy is whole. */
/*% requires sound(heap) && 0 < block < heap->end;
    assigns \nothing;
    ensures is_record_of(heap, block, \result); */
OUT_OF_LINE tagheap_block_record record_of(const tagheap *heap, units block)
{
    bool is_live = marked_live(heap, block);
    tagheap_block_record front = front_record(heap, block, is_live);
    return front.lead != 0 || !is_live ? front : rear_record(heap, block, extent_of(heap, block));
}

/*% requires sound(heap) && holds_record(heap, PAYLOAD(block)) && field < record_length;
    requires not_stopped: running(heap);
    assigns REGION; */
INLINE void set_field(const tagheap *heap, units block, size_t field, uint64_t value)
{
    heap->words[PAYLOAD(block) + field] = low_word(value);
}

/* Seals the front record of a live block of `size` units, and copies it to the rear. */
/*% requires sound(heap) && holds_record(heap, PAYLOAD(block)) && 0 < size && block + size <= heap->end;
    requires record_length + 2 <= UNIT_WORDS * (block + size);
    requires not_stopped: running(heap);
    assigns REGION; */
OUT_OF_LINE void seal_records(const tagheap *heap, units block, units size)
{
    set_field(heap, block, record_seal, seal_of(heap, PAYLOAD(block), true));
    word *words = heap->words;
    size_t rear = FOOTER_BEFORE(block + size) - 1;
    /*% loop invariant i <= record_length;
        loop assigns i, words[0 .. rear];
        loop variant record_length - i; */
    for (size_t i = 0; i < record_words(); i++)
        words[rear - i] = words[PAYLOAD(block) + i];
}

/* The block, live or freed, whose data starts at `ptr`, or 0. A live one that has lost both copies
 * of its record is taken to be the nearest. */
/*% requires is_heap(heap);
    assigns \nothing;
    ensures \result != 0 ==> within(heap, ptr, 0) && \result < heap->end; */
OUT_OF_LINE units block_behind(const tagheap *heap, const void *ptr)
{
    size_t offset = offset_of(heap->words, ptr);
    units data = offset / UNIT_BYTES;
    if (!is_usable(heap) || offset % UNIT_BYTES != 0 || data >= end_of(heap))
        return 0;
    /*% loop invariant 0 < lead;
        loop assigns lead;
        loop variant data - lead; */
    for (units lead = least_lead() / UNIT_BYTES; lead <= longest_lead && lead < data; lead++) {
        size_t recorded = record_of(heap, data - lead).lead;
        if (marked_live(heap, data - lead) || recorded == UNIT_BYTES * lead)
            return recorded == 0 || recorded == UNIT_BYTES * lead ? data - lead : 0;
    }
    return 0;
}

/* The live block whose data starts at `ptr`, or 0. */
/*% requires is_heap(heap);
    assigns \nothing;
    ensures \result != 0 ==> within(heap, ptr, 0) && \result < heap->end; */
INLINE units live_behind(const tagheap *heap, const void *ptr)
{
    units block = block_behind(heap, ptr);
    return block != 0 && marked_live(heap, block) ? block : 0;
}

/*% requires sound(heap) && 0 < block < heap->end;
    assigns \nothing;
    ensures \result.data != \null ==> within(heap, \result.data, \result.size); */
OUT_OF_LINE tagheap_block_info info_of(const tagheap *heap, units block)
{
    tagheap_block_record record = record_of(heap, block);
    size_t lead = record.lead != 0 ? record.lead : least_lead();
    tagheap_block_info info = {.size = record.size, .is_live = marked_live(heap, block)};
    if (record.lead != 0) {
        info.owner = address_field_of(heap, record.place, record_callers());
        info.task = option_freertos ? address_field_of(heap, record.place, record_task) : 0;
        info.serial = info.is_live ? field_of(heap, record.place, record_serial) : 0;
    }
    if (lead / UNIT_BYTES < end_of(heap) - block)
        info.data = payload_of(heap, block + lead / UNIT_BYTES);
    return info;
}

#endif
