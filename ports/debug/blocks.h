/* A block of a debug build: its record, guard bytes, the data, and more guard bytes. These have the
 * names that blocks/plain.h has. */
#ifndef TAGHEAP_DEBUG_BLOCKS_H
#define TAGHEAP_DEBUG_BLOCKS_H

#include "free_space.h"

/* So that the old place is checked and filled as on any free. */
#define PORT_MOVES true

THIN size_t room_for(size_t alignment, size_t size)
{
    size_t gap = alignment > UNIT_BYTES ? alignment - UNIT_BYTES : 0;
    return size < MOST_BYTES && gap < MOST_BYTES ? LEAST_LEAD + gap + size + 1 : MOST_BYTES;
}

THIN void zero_block(word *words, size_t from, size_t to)
{
    fill_bytes(words, from, to, 0);
}

APART bool is_guard(const word *words, size_t from, size_t to)
{
    /*% loop invariant i == from / 4 || 4 * i <= to + 3;
        loop assigns i;
        loop variant to + 3 - 4 * i; */
    for (size_t i = from / 4; 4 * i < to; i++)
        if (((words[i] ^ GUARD_PATTERN) & bytes_between(i, from, to)) != 0)
            return false;
    return true;
}

/* Writes the record and both guards of a live block, and fills the data from byte `kept` on.
 * Returns the data, or NULL if the block is too small, as only damage can make it. */
APART void *dress(const tagheap *heap, units block, block_record record, size_t kept)
{
    size_t start = UNIT_BYTES * block;
    size_t room = tagheap_usable_size(heap, payload_of(heap, block));
    if (record.lead >= room || record.size >= room - record.lead)
        return NULL;
    size_t data = start + record.lead;
    write_record(heap, block, record, true);
    fill_bytes(heap->words, start + LIVE_RECORD_BYTES, data, GUARD_PATTERN);
    fill_bytes(heap->words, data + lesser(kept, record.size), data + record.size, NEW_PATTERN);
    fill_bytes(heap->words, data + record.size, start + room, GUARD_PATTERN);
    if (record.lead / UNIT_BYTES > longest_lead)
        longest_lead = record.lead / UNIT_BYTES;
    return payload_of(heap, block + record.lead / UNIT_BYTES);
}

/* For a block that the live map marks. */
APART tagheap_status judge_live(const tagheap *heap, units block)
{
    units size = tagged_size(heap, block, 0);
    if (size == 0)
        return TAGHEAP_OVERRUN;
    block_record record = record_at(heap, block, true);
    size_t start = UNIT_BYTES * block;
    if (record.lead == 0 || !is_guard(heap->words, start + LIVE_RECORD_BYTES, start + record.lead))
        return TAGHEAP_UNDERRUN;
    return is_guard(heap->words, start + record.lead + record.size, start + USABLE_BYTES(size))
               ? TAGHEAP_OK
               : TAGHEAP_OVERRUN;
}

/* The live block whose data starts at `ptr`, or 0. */
THIN units live_behind(const tagheap *heap, const void *ptr)
{
    units block = block_behind(heap, ptr);
    return block != 0 && marked_live(heap, block) ? block : 0;
}

APART tagheap_status judge_pointer(const tagheap *heap, const void *ptr)
{
    units block = live_behind(heap, ptr);
    if (block != 0)
        return judge_live(heap, block);
    return is_usable(heap) ? judge_stray(heap, ptr) : TAGHEAP_OUTSIDE;
}

APART size_t block_bytes(const tagheap *heap, const void *ptr)
{
    units block = live_behind(heap, ptr);
    size_t size = block != 0 ? record_at(heap, block, true).size : 0;
    return block != 0 && place_of(heap, ptr) < UNIT_BYTES * end_of(heap) - size ? size : 0;
}

/* Checks the memory that the library is about to hand out, which is that of the same search. */
THIN void check_ahead(tagheap *heap, size_t room)
{
    size_t link =
        is_running(heap) && could_hold(heap, room) ? find_fit(heap, units_needed(room)) : 0;
    if (link != 0)
        check_before_cutting(heap, heap->words[link], units_needed(room));
}

/* The bytes from `start` to the first aligned place after a record. */
THIN size_t lead_for(const void *start, size_t alignment)
{
    size_t step = alignment > UNIT_BYTES ? lesser(alignment, MOST_BYTES) / UNIT_BYTES : 1;
    size_t past = (as_number(start) / UNIT_BYTES + LEAST_LEAD / UNIT_BYTES) % step;
    return LEAST_LEAD + UNIT_BYTES * (past != 0 ? step - past : 0);
}

APART void *new_block(tagheap *heap, context caller, size_t alignment, size_t size)
{
    size_t room = room_for(alignment, size);
    if (room >= MOST_BYTES || (size == 0 && IS_KERNEL(caller)))
        return NULL;
    check_ahead(heap, room);
    void *start = tagheap_alloc(heap, room);
    if (start == NULL)
        return NULL;
    block_record record = {lead_for(start, alignment), size, caller.owner};
    return dress(heap, block_of(heap, start), record, 0);
}

APART tagheap_status free_block(tagheap *heap, void *ptr)
{
    if (tagheap_health(heap) == TAGHEAP_DAMAGED)
        return TAGHEAP_DAMAGED;
    tagheap_status status = judge_pointer(heap, ptr);
    units block = live_behind(heap, ptr);
    units size = block != 0 ? possible_size(heap, block) : 0;
    if (status != TAGHEAP_OK || size == 0)
        return status;
    block_record record = record_at(heap, block, true);
    units merged = block - free_before(heap, block);
    status = tagheap_free(heap, payload_of(heap, block));
    if (status == TAGHEAP_OK && record.lead != 0) {
        note_free_block(heap, merged, FOOTER_BEFORE(block), AFTER_LINKS(block + size));
        write_record(heap, block, record, false);
    }
    return status;
}

/* Only if the block need not grow. The library then leaves it where it is. */
APART void *resize_block(tagheap *heap, context caller, void *ptr, size_t size)
{
    units block = judge_pointer(heap, ptr) == TAGHEAP_OK ? live_behind(heap, ptr) : 0;
    units old = block != 0 ? possible_size(heap, block) : 0;
    if (old == 0)
        return NULL;
    block_record was = record_at(heap, block, true);
    block_record now = {was.lead, size, caller.owner};
    if (was.lead == 0 || was.lead >= USABLE_BYTES(old) || size >= USABLE_BYTES(old) - was.lead ||
        tagheap_realloc(heap, payload_of(heap, block), was.lead + size + 1) == NULL)
        return NULL;
    note_free_block(heap, block + possible_size(heap, block), 0, AFTER_LINKS(block + old));
    return dress(heap, block, now, was.size);
}

/* A move copies whole words, and so up to three guard bytes after the `count` of data. */
APART void note_copy(const tagheap *heap, const void *ptr, size_t count)
{
    size_t size = block_bytes(heap, ptr);
    if (count < size)
        fill_bytes(heap->words, place_of(heap, ptr) + count, place_of(heap, ptr) + size,
                   NEW_PATTERN);
}

#endif
