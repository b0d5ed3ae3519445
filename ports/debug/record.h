/* The record at the start of each block of a debug build. docs/debugging.md has the format.
 *
 *   live:   mark | lead | size | owner | owner | seal | canary ... | data | canary ...
 *   freed:  link | link | size | owner | owner | seal | lead | the pattern of free memory ... */
#ifndef TAGHEAP_DEBUG_RECORD_H
#define TAGHEAP_DEBUG_RECORD_H

#include "../platform/platform.h"

#include "../base/bytes.h"
#include "../base/internals.h"

enum {
    record_mark,
    record_live_lead,
    record_size,
    record_owner,
    record_seal = record_owner + 2,
    record_freed_lead,
    record_words,

    live_record_bytes = 4 * record_freed_lead,
    least_lead = 32,        /* bytes from a block's start to its data */
    live_mark = 0x74684401, /* "thD", and the format's version */
    freed_mark = 0x74684601
};

/* A lead of 0 means that there is no record. */
typedef struct {
    size_t lead;
    size_t size;
    uintptr_t owner;
} tagheap_block_record;

/* The longest lead of any block so far, in units. */
TAGHEAP_DATA static units longest_lead;

/* The mask costs nothing, and tells WP the range. */
/*% assigns \nothing;
    ensures 0 <= \result <= UINT32_MAX; */
INLINE word low_word(uint64_t value)
{
    return (word)(value & UINT32_MAX);
}

/*% requires \valid_read(at + (0 .. record_words - 1));
    assigns \nothing; */
INLINE word seal_of(const word *at, bool is_live)
{
    return at[record_size] ^ at[record_owner] ^ at[record_owner + 1] ^
           (is_live ? at[record_live_lead] ^ live_mark : at[record_freed_lead] ^ freed_mark);
}

/* None, unless it is sealed and its data, with a byte after that, lies in the heap. */
/*% requires sound(heap);
    assigns \nothing;
    ensures \result.lead != 0 ==> least_lead <= \result.lead && \result.lead % UNIT_BYTES == 0 &&
      UNIT_BYTES * block + \result.lead + \result.size + TAG_BYTES < UNIT_BYTES * heap->end;
    ensures \result.lead == 0 ==> \result.size == 0; */
OUT_OF_LINE tagheap_block_record record_at(const tagheap *heap, units block, bool is_live)
{
    tagheap_block_record none = {0, 0, 0};
    if (block >= end_of(heap) || least_lead / UNIT_BYTES >= end_of(heap) - block)
        return none;
    const word *at = start_of(heap, block);
    size_t lead = at[is_live ? record_live_lead : record_freed_lead];
    size_t size = at[record_size];
    size_t room = USABLE_BYTES(end_of(heap) - block);
    if (at[record_seal] != seal_of(at, is_live) || (is_live && at[record_mark] != live_mark) ||
        lead < least_lead || lead % UNIT_BYTES != 0 || lead >= room || size >= room - lead)
        return none;
    uint64_t owner =
        low_word(at[record_owner + 1]) * UINT64_C(0x100000000) + low_word(at[record_owner]);
    tagheap_block_record found = {lead, size, (uintptr_t)(owner & UINTPTR_MAX)};
    return found;
}

/*% requires sound(heap) && UNIT_BYTES * block + least_lead < UNIT_BYTES * heap->end;
    requires not_stopped: running(heap);
    assigns REGION; */
OUT_OF_LINE void write_record(const tagheap *heap, units block, tagheap_block_record record,
                              bool is_live)
{
    word *at = start_of(heap, block);
    if (is_live)
        at[record_mark] = live_mark;
    at[is_live ? record_live_lead : record_freed_lead] = low_word(record.lead);
    at[record_size] = low_word(record.size);
    at[record_owner] = low_word(record.owner);
    at[record_owner + 1] = low_word((uint64_t)record.owner / UINT64_C(0x100000000));
    at[record_seal] = seal_of(at, is_live);
}

/* The block, live or freed, whose data starts at `ptr`, or 0. A live one whose record has been
 * overwritten is taken to be the nearest. */
/*% requires is_heap(heap);
    assigns \nothing;
    ensures \result != 0 ==> within(heap, ptr, 0) && \result < heap->end; */
OUT_OF_LINE units block_behind(const tagheap *heap, const void *ptr)
{
    size_t offset = offset_of(heap->words, ptr);
    units data = offset / UNIT_BYTES;
    if (!is_usable(heap) || offset % UNIT_BYTES != 0 || data >= end_of(heap))
        return 0;
    /*% loop invariant least_lead / UNIT_BYTES <= lead;
        loop assigns lead;
        loop variant data - lead; */
    for (units lead = least_lead / UNIT_BYTES; lead <= longest_lead && lead < data; lead++) {
        bool is_live = marked_live(heap, data - lead);
        size_t recorded = record_at(heap, data - lead, is_live).lead;
        if (is_live || recorded == UNIT_BYTES * lead)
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

/*% requires sound(heap) && block < heap->end;
    assigns \nothing;
    ensures \result.data != \null ==> within(heap, \result.data, \result.size); */
INLINE tagheap_block_info info_of(const tagheap *heap, units block)
{
    bool is_live = marked_live(heap, block);
    tagheap_block_record record = record_at(heap, block, is_live);
    size_t lead = record.lead != 0 ? record.lead : least_lead;
    tagheap_block_info info = {NULL, record.size, record.owner, is_live};
    if (lead / UNIT_BYTES < end_of(heap) - block)
        info.data = payload_of(heap, block + lead / UNIT_BYTES);
    return info;
}

/*% requires is_heap(heap);
    assigns REGION;
    ensures stopped: stays_stopped{Pre, Post}(heap); */
INLINE void write_owner(const tagheap *heap, const void *ptr, uintptr_t owner)
{
    units block = is_running(heap) ? live_behind(heap, ptr) : 0;
    if (block == 0)
        return;
    tagheap_block_record record = record_at(heap, block, true);
    record.owner = owner;
    if (record.lead != 0)
        write_record(heap, block, record, true);
}

#endif
