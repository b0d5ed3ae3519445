/* A block of a debug build: its record, a canary, the data, and another canary. */
#ifndef TAGHEAP_DEBUG_BLOCKS_H
#define TAGHEAP_DEBUG_BLOCKS_H

#include "../banks/move.h"
#include "free_space.h"

enum { most_block_bytes = 0x70000000 };

/* The size of a block that has room for the request at any address, or SIZE_MAX. */
/*% assigns \nothing;
    ensures 0 < \result && (\result < most_block_bytes ==> size < most_block_bytes); */
INLINE size_t debug_room_for(size_t alignment, size_t size)
{
    size_t gap = alignment > UNIT_BYTES ? alignment - UNIT_BYTES : 0;
    return size < most_block_bytes && gap < most_block_bytes ? least_lead + gap + size + 1
                                                             : SIZE_MAX;
}

/* Writes the record and both canaries of a live block, and fills the data from byte `kept` on.
 * Returns the data, or NULL if the block is too small, as only damage can make it. */
/*% requires sound(heap) && running(heap) && 0 < block < heap->end;
    requires least_lead <= record.lead && record.lead % UNIT_BYTES == 0;
    assigns REGION, longest_lead;
    ensures \result != \null ==> within(heap, \result, record.size); */
OUT_OF_LINE void *lay_out_block(const tagheap *heap, units block, tagheap_block_record record,
                                size_t kept)
{
    size_t start = UNIT_BYTES * block;
    size_t room = tagheap_usable_size(heap, payload_of(heap, block));
    if (record.lead >= room || record.size >= room - record.lead)
        return NULL;
    size_t data = start + record.lead;
    write_record(heap, block, record, true);
    fill_bytes(heap, start + live_record_bytes, data, canary_pattern);
    fill_bytes(heap, data + lesser(kept, record.size), data + record.size, new_pattern);
    fill_bytes(heap, data + record.size, start + room, canary_pattern);
    if (record.lead / UNIT_BYTES > longest_lead)
        longest_lead = record.lead / UNIT_BYTES;
    return payload_of(heap, block + record.lead / UNIT_BYTES);
}

/* For a block that the live map marks. */
/*% requires sound(heap) && 0 < block < heap->end;
    assigns \nothing;
    ensures \result != TAGHEAP_REENTERED; */
OUT_OF_LINE tagheap_status check_live_block(const tagheap *heap, units block)
{
    units size = tagged_size(heap, block, 0);
    if (size == 0)
        return TAGHEAP_OVERRUN;
    tagheap_block_record record = record_at(heap, block, true);
    size_t start = UNIT_BYTES * block;
    if (record.lead == 0 || !is_canary(heap, start + live_record_bytes, start + record.lead))
        return TAGHEAP_UNDERRUN;
    return is_canary(heap, start + record.lead + record.size, start + USABLE_BYTES(size))
               ? TAGHEAP_OK
               : TAGHEAP_OVERRUN;
}

/*% requires is_heap(heap);
    assigns \nothing;
    ensures \result != TAGHEAP_REENTERED; */
OUT_OF_LINE tagheap_status debug_check_pointer(const tagheap *heap, const void *ptr)
{
    units block = live_behind(heap, ptr);
    if (block != 0)
        return check_live_block(heap, block);
    return tagheap_check_pointer(heap, ptr) == TAGHEAP_OUTSIDE ? TAGHEAP_OUTSIDE : TAGHEAP_NOT_LIVE;
}

/*% requires is_heap(heap);
    assigns \nothing;
    ensures \result != 0 ==> within(heap, ptr, \result); */
OUT_OF_LINE size_t debug_usable_size(const tagheap *heap, const void *ptr)
{
    units block = live_behind(heap, ptr);
    size_t size = block != 0 ? record_at(heap, block, true).size : 0;
    return block != 0 && offset_of(heap->words, ptr) < UNIT_BYTES * end_of(heap) - size ? size : 0;
}

/* Checks the memory that the library is about to hand out, which is that of the same search. */
/*% requires is_heap(heap) && may_change && 0 < room;
    assigns REGION, STOPPING, suspect, waiting_fault;
    ensures handle: sound_handle(heap);
    ensures stopped: stays_stopped{Pre, Post}(heap); */
INLINE void check_ahead(tagheap *heap, size_t room)
{
    size_t link =
        is_running(heap) && could_hold(heap, room) ? find_fit(heap, units_needed(room)) : 0;
    if (link != 0)
        check_before_cutting(heap, heap->words[link], units_needed(room));
}

/* The bytes from `start` to the first aligned place after a record. */
/*% assigns \nothing;
    ensures least_lead <= \result && \result % UNIT_BYTES == 0; */
INLINE size_t lead_for(const void *start, size_t alignment)
{
    size_t step = alignment > UNIT_BYTES ? lesser(alignment, most_block_bytes) / UNIT_BYTES : 1;
    size_t past = (as_number(start) / UNIT_BYTES + least_lead / UNIT_BYTES) % step;
    return least_lead + UNIT_BYTES * (past != 0 ? step - past : 0);
}

/* The block has no owner yet. */
/*% requires is_heap(heap) && may_change;
    assigns REGION, COUNTERS, STOPPING, DEBUG_NOTES;
    ensures handle: sound_handle(heap);
    ensures inside: \result != \null ==> running(heap) && within(heap, \result, size);
    ensures stopped: stays_stopped{Pre, Post}(heap); */
OUT_OF_LINE void *debug_alloc(tagheap *heap, size_t alignment, size_t size)
{
    size_t room = debug_room_for(alignment, size);
    if (room >= most_block_bytes)
        return NULL;
    check_ahead(heap, room);
    void *start = tagheap_alloc(heap, room);
    if (start == NULL)
        return NULL;
    tagheap_block_record record = {lead_for(start, alignment), size, 0};
    return lay_out_block(heap, offset_of(heap->words, start) / UNIT_BYTES, record, 0);
}

/*% requires is_heap(heap) && may_change;
    assigns REGION, COUNTERS, STOPPING, DEBUG_NOTES;
    ensures handle: sound_handle(heap);
    ensures stopped: stays_stopped{Pre, Post}(heap);
    ensures \result != TAGHEAP_REENTERED; */
OUT_OF_LINE tagheap_status debug_free(tagheap *heap, void *ptr)
{
    if (tagheap_health(heap) == TAGHEAP_DAMAGED)
        return TAGHEAP_DAMAGED;
    tagheap_status status = debug_check_pointer(heap, ptr);
    units block = live_behind(heap, ptr);
    units size = block != 0 ? possible_size(heap, block) : 0;
    if (status != TAGHEAP_OK || size == 0)
        return status;
    tagheap_block_record record = record_at(heap, block, true);
    units merged = block - free_before(heap, block);
    status = tagheap_free(heap, payload_of(heap, block));
    if (status == TAGHEAP_OK && record.lead != 0) {
        fill_free_block(heap, merged, FOOTER_BEFORE(block), after_links(block + size));
        write_record(heap, block, record, false);
    }
    return status;
}

/* Only if the block need not grow. The library then leaves it where it is. One that must grow is
 * moved, so that its old place is checked and filled as on any free. */
/*% requires is_heap(heap) && may_change;
    assigns REGION, COUNTERS, STOPPING, DEBUG_NOTES;
    ensures handle: sound_handle(heap);
    ensures inside: \result != \null ==> running(heap) && within(heap, \result, size);
    ensures stopped: stays_stopped{Pre, Post}(heap); */
OUT_OF_LINE void *debug_resize(tagheap *heap, void *ptr, size_t size)
{
    units block = debug_check_pointer(heap, ptr) == TAGHEAP_OK ? live_behind(heap, ptr) : 0;
    units old = block != 0 ? possible_size(heap, block) : 0;
    if (old == 0)
        return NULL;
    tagheap_block_record was = record_at(heap, block, true);
    tagheap_block_record now = {was.lead, size, was.owner};
    if (was.lead == 0 || was.lead >= USABLE_BYTES(old) || size >= USABLE_BYTES(old) - was.lead ||
        tagheap_realloc(heap, payload_of(heap, block), was.lead + size + 1) == NULL)
        return NULL;
    fill_free_block(heap, block + possible_size(heap, block), 0, after_links(block + old));
    return lay_out_block(heap, block, now, was.size);
}

/* As take_over. */
/*% requires sound(to) && running(to) && within(to, moved, size) && may_change;
    requires is_heap(from) && (to == from || \separated(to, from));
    assigns to->words[0 .. REGION_WORDS(to->end) - 1], from->words[0 .. REGION_WORDS(from->end) - 1],
      COUNTERS_OF(from), evidence[..], DEBUG_NOTES;
    ensures sound_handle(from); */
INLINE void debug_take_over(const tagheap *to, const void *moved, size_t size, tagheap *from,
                            void *ptr)
{
    size_t count = lesser(debug_usable_size(from, ptr), size);
    size_t data = offset_of(to->words, moved);
    if (count != 0)
        copy_block(to, moved, from, ptr, count);
    fill_bytes(to, data + count, data + size, new_pattern); /* over any canary that came along */
    (void)debug_free(from, ptr);
}

#endif
