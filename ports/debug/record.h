/* The record at the start of each block of a debug build. docs/debugging.md has the format.
 *
 *   live:   mark | lead | size | owner | owner | seal | guard ...  | data | guard ...
 *   freed:  link | link | size | owner | owner | seal | lead | the pattern of free memory ... */
#ifndef TAGHEAP_DEBUG_RECORD_H
#define TAGHEAP_DEBUG_RECORD_H

#include "../blocks/bytes.h"

#define NEW_PATTERN 0xCDCDCDCDu
#define FREE_PATTERN 0xDDDDDDDDu
#define GUARD_PATTERN 0xFDFDFDFDu

#define LIVE_MARK 0x74684401u /* "thD", and the format's version */
#define FREED_MARK 0x74684601u
#define LEAST_LEAD 32u /* bytes from a block's start to its data */

enum {
    MARK_AT,
    LIVE_LEAD_AT,
    SIZE_AT,
    OWNER_AT,
    SEAL_AT = OWNER_AT + 2,
    FREED_LEAD_AT,
    RECORD_WORDS
};
#define LIVE_RECORD_BYTES (4 * (size_t)FREED_LEAD_AT)

/* A lead of 0 means that there is no record. */
typedef struct {
    size_t lead;
    size_t size;
    uintptr_t owner;
} block_record;

/* The mask costs nothing, and tells WP the range. */
THIN word low_word(uint64_t value)
{
    return (word)(value & ALL_BYTES);
}

THIN word seal_of(const word *at, bool is_live)
{
    return at[SIZE_AT] ^ at[OWNER_AT] ^ at[OWNER_AT + 1] ^
           (is_live ? at[LIVE_LEAD_AT] ^ LIVE_MARK : at[FREED_LEAD_AT] ^ FREED_MARK);
}

THIN bool has_room_for_a_record(const tagheap *heap, units block)
{
    return block < end_of(heap) && LEAST_LEAD / UNIT_BYTES < end_of(heap) - block;
}

/* None, unless it is sealed and its data, with a byte after that, lies in the heap. */
APART block_record record_at(const tagheap *heap, units block, bool is_live)
{
    block_record none = {0, 0, 0};
    if (!has_room_for_a_record(heap, block))
        return none;
    const word *at = start_of(heap, block);
    size_t lead = at[is_live ? LIVE_LEAD_AT : FREED_LEAD_AT];
    size_t size = at[SIZE_AT];
    size_t room = USABLE_BYTES(end_of(heap) - block);
    if (at[SEAL_AT] != seal_of(at, is_live) || (is_live && at[MARK_AT] != LIVE_MARK) ||
        lead < LEAST_LEAD || lead % UNIT_BYTES != 0 || lead >= room || size >= room - lead)
        return none;
    uint64_t owner = low_word(at[OWNER_AT + 1]) * UINT64_C(0x100000000) + low_word(at[OWNER_AT]);
    block_record found = {lead, size, (uintptr_t)(owner & UINTPTR_MAX)};
    return found;
}

APART void write_record(const tagheap *heap, units block, block_record record, bool is_live)
{
    word *at = start_of(heap, block);
    if (is_live)
        at[MARK_AT] = LIVE_MARK;
    at[is_live ? LIVE_LEAD_AT : FREED_LEAD_AT] = low_word(record.lead);
    at[SIZE_AT] = low_word(record.size);
    at[OWNER_AT] = low_word(record.owner);
    at[OWNER_AT + 1] = low_word((uint64_t)record.owner / UINT64_C(0x100000000));
    at[SEAL_AT] = seal_of(at, is_live);
}

/* The longest lead of any block so far, in units. */
PORT_DATA static units longest_lead;

/* The block, live or freed, whose data starts at `ptr`, or 0. A live one whose record has been
 * overwritten is taken to be the nearest. */
APART units block_behind(const tagheap *heap, const void *ptr)
{
    size_t offset = offset_of(heap->words, ptr);
    units data = offset / UNIT_BYTES;
    if (!is_usable(heap) || offset % UNIT_BYTES != 0 || data >= end_of(heap))
        return 0;
    /*% loop invariant LEAST_LEAD / UNIT_BYTES <= lead;
        loop assigns lead;
        loop variant data - lead; */
    for (units lead = LEAST_LEAD / UNIT_BYTES; lead <= longest_lead && lead < data; lead++) {
        bool is_live = marked_live(heap, data - lead);
        size_t recorded = record_at(heap, data - lead, is_live).lead;
        if (is_live || recorded == UNIT_BYTES * lead)
            return recorded == 0 || recorded == UNIT_BYTES * lead ? data - lead : 0;
    }
    return 0;
}

THIN tagheap_block_info info_of(const tagheap *heap, units block)
{
    bool is_live = marked_live(heap, block);
    block_record record = record_at(heap, block, is_live);
    size_t lead = record.lead != 0 ? record.lead : LEAST_LEAD;
    tagheap_block_info info = {NULL, record.size, record.owner, is_live};
    if (lead / UNIT_BYTES < end_of(heap) - block)
        info.data = payload_of(heap, block + lead / UNIT_BYTES);
    return info;
}

#endif
