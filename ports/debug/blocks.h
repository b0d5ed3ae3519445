/* A block of a debug build: a record, a canary, the data, another canary, and the record again. */
#ifndef TAGHEAP_DEBUG_BLOCKS_H
#define TAGHEAP_DEBUG_BLOCKS_H

#include "../banks/move.h"
#include "owners.h"

enum { most_block_bytes = 0x70000000 };

/* Of the block that was made or resized last. */
TAGHEAP_DATA static word last_serial;

/* The size of a block that has room for the request at any address, or SIZE_MAX. A request for
 * 0 bytes takes as much as one for 1, since a recording does not tell them apart. */
/*% assigns \nothing;
    ensures 0 < \result && (\result < most_block_bytes ==> size < most_block_bytes); */
INLINE size_t debug_room_for(size_t alignment, size_t size)
{
    size_t gap = alignment > UNIT_BYTES ? alignment - UNIT_BYTES : 0;
    return size < most_block_bytes && gap < most_block_bytes
               ? least_lead() + gap + (size != 0 ? size : 1) + least_tail()
               : SIZE_MAX;
}

/* Gives a live block the next serial number, its records and its canaries, and fills the data from
 * byte `kept` on. Returns the data, or NULL if the block is too small, as only damage can make it. */
/*% requires sound(heap) && running(heap) && 0 < block < heap->end;
    requires shortest_lead <= lead && lead % UNIT_BYTES == 0;
    assigns REGION, longest_lead, last_serial;
    ensures \result != \null ==> within(heap, \result, size); */
OUT_OF_LINE void *lay_out_block(const tagheap *heap, units block, size_t lead, size_t size,
                                size_t kept)
{
    units extent = possible_size(heap, block);
    size_t start = UNIT_BYTES * block, room = extent != 0 ? USABLE_BYTES(extent) : 0;
    if (least_lead() >= room || lead >= room || size >= room - lead ||
        room - lead - size < least_tail())
        return NULL;
    size_t data = start + lead;
    last_serial = low_word((uint64_t)low_word(last_serial) + 1);
    set_field(heap, block, record_mark, live_mark);
    set_field(heap, block, record_lead, lead);
    set_field(heap, block, record_size, size);
    set_field(heap, block, record_serial, last_serial);
    set_field(heap, block, record_shape, shape_of_records());
    fill_words(heap, PAYLOAD(block) + record_task, PAYLOAD(block) + record_words(), 0);
    seal_records(heap, block, extent);
    fill_bytes(heap, start + 4 * record_words(), data, canary_pattern);
    fill_bytes(heap, data + lesser(kept, size), data + size, new_pattern);
    fill_bytes(heap, data + size, start + room - 4 * record_words(), canary_pattern);
    if (lead / UNIT_BYTES > longest_lead)
        longest_lead = lead / UNIT_BYTES;
    return payload_of(heap, block + lead / UNIT_BYTES);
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
    size_t size = block != 0 ? record_of(heap, block).size : 0;
    return block != 0 && offset_of(heap->words, ptr) < UNIT_BYTES * end_of(heap) - size ? size : 0;
}

/* The free block that the library would cut a request from, or 0. */
/*% requires is_heap(heap) && may_change && 0 < room;
    assigns STOPPING;
    ensures handle: sound_handle(heap);
    ensures stopped: stays_stopped{Pre, Post}(heap);
    ensures \result != 0 ==> running(heap) && room <= TAGHEAP_MAX_REGION; */
OUT_OF_LINE units block_for_request(tagheap *heap, size_t room)
{
    size_t link =
        is_running(heap) && could_hold(heap, room) ? find_fit(heap, units_needed(room)) : 0;
    return link != 0 ? heap->words[link] : 0;
}

/* Checks the memory that a request would get, and changes none of it. With no block that fits, that
 * is the heap's last, which growing would extend. True if there is no need to look in another heap. */
/*% requires is_heap(heap) && may_change && 0 < room;
    assigns STOPPING, DEBUG_NOTES;
    ensures handle: sound_handle(heap);
    ensures stopped: stays_stopped{Pre, Post}(heap); */
INLINE bool look_ahead(tagheap *heap, size_t room)
{
    units found = block_for_request(heap, room);
    if (!is_running(heap) || room >= most_block_bytes || (found == 0 && !option_sbrk))
        return false;
    units block = found != 0 ? found : end_of(heap) - free_before(heap, end_of(heap));
    (void)check_start_of_free_block(heap, block, units_needed(room));
    return found != 0 || waiting_fault != TAGHEAP_OK;
}

/* The bytes from `start` to the first aligned place after a record. */
/*% assigns \nothing;
    ensures shortest_lead <= \result && \result % UNIT_BYTES == 0; */
INLINE size_t lead_for(const void *start, size_t alignment)
{
    size_t step = alignment > UNIT_BYTES ? lesser(alignment, most_block_bytes) / UNIT_BYTES : 1;
    size_t past = (as_number(start) / UNIT_BYTES + least_lead() / UNIT_BYTES) % step;
    return least_lead() + UNIT_BYTES * (past != 0 ? step - past : 0);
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
    units found = block_for_request(heap, room);
    if (found != 0)
        prepare_to_cut(heap, found, units_needed(room));
    void *start = tagheap_alloc(heap, room);
    if (start == NULL)
        return NULL;
    units block = offset_of(heap->words, start) / UNIT_BYTES;
    return lay_out_block(heap, block, lead_for(start, alignment), size, 0);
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
    check_block_below(heap, block);
    tagheap_block_record record = front_record(heap, block, true);
    units merged = block - free_before(heap, block);
    status = tagheap_free(heap, payload_of(heap, block));
    if (status == TAGHEAP_OK && record.lead != 0) {
        fill_free_block(heap, merged, FOOTER_BEFORE(block), after_links(block));
        fill_free_block(heap, merged, PAYLOAD(block) + record_words(), after_links(block + size));
        set_field(heap, block, record_freed_lead, record.lead);
        set_field(heap, block, record_seal, seal_of(heap, PAYLOAD(block), false));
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
    tagheap_block_record was = front_record(heap, block, true);
    size_t overhead = was.lead + least_tail(), taken = size != 0 ? size : 1;
    if (was.lead == 0 || overhead >= USABLE_BYTES(old) || taken > USABLE_BYTES(old) - overhead ||
        tagheap_realloc(heap, payload_of(heap, block), overhead + taken) == NULL)
        return NULL;
    fill_free_block(heap, block + possible_size(heap, block), 0, after_links(block + old));
    return lay_out_block(heap, block, was.lead, size, was.size);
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
