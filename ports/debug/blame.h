/* What is overwritten around a live block, and which block can have done it. */
#ifndef TAGHEAP_DEBUG_BLAME_H
#define TAGHEAP_DEBUG_BLAME_H

#include "free_space.h"

/* A store past a block's end is taken to cross a free block of at most so many units. */
enum { store_reach = 256 / TAGHEAP_ALIGNMENT };

typedef struct {
    uint8_t before, after;    /* anything on that side of the data */
    uint8_t at_start, at_end; /* the four bytes next to the data, where a run out of it begins */
    uint8_t beyond_canary;    /* the header or the front record */
} tagheap_damage;

/*% requires sound(heap) && 0 < block < heap->end;
    assigns \nothing; */
OUT_OF_LINE tagheap_damage damage_of(const tagheap *heap, units block)
{
    tagheap_damage found = {true, true, true, true, true};
    units size = extent_of(heap, block);
    tagheap_block_record front = front_record(heap, block, true);
    tagheap_block_record rear = rear_record(heap, block, size);
    tagheap_block_record known = front.lead != 0 ? front : rear;
    size_t data = UNIT_BYTES * block + known.lead;
    size_t end = data + known.size;
    size_t footer = 4 * FOOTER_BEFORE(block + size);
    if (known.lead == 0 || footer < end || footer - end < least_tail())
        return found;
    found.beyond_canary = front.lead == 0 || header_of(heap, block) != 2 * size;
    found.before =
        found.beyond_canary || !is_canary(heap, 4 * (PAYLOAD(block) + record_words()), data);
    found.after = rear.lead == 0 || footer_before(heap, block + size) != 2 * size ||
                  !is_canary(heap, end, footer - 4 * record_words());
    found.at_start = found.before && !is_canary(heap, data - 4, data);
    found.at_end = found.after && !is_canary(heap, end, end + 4);
    return found;
}

/* For a block that the live map marks. */
/*% requires sound(heap) && 0 < block < heap->end;
    assigns \nothing;
    ensures \result != TAGHEAP_REENTERED; */
INLINE tagheap_status check_live_block(const tagheap *heap, units block)
{
    tagheap_damage found = damage_of(heap, block);
    return found.before ? TAGHEAP_UNDERRUN : found.after ? TAGHEAP_OVERRUN : TAGHEAP_OK;
}

/* The nearest live block below, or 0. */
/*% requires sound(heap) && 0 < block < heap->end;
    assigns \nothing;
    ensures \result < block; */
OUT_OF_LINE units live_below(const tagheap *heap, units block)
{
    units below = block - 1;
    /*% loop invariant below < block;
        loop assigns below;
        loop variant below; */
    while (below != 0 && !marked_live(heap, below))
        below--;
    return below;
}

/* Follows the damage from a block, down or up, to the last live block that it has reached. */
/*% requires sound(heap) && 0 < block < heap->end;
    assigns \nothing;
    ensures 0 < \result < heap->end; */
OUT_OF_LINE units last_damaged(const tagheap *heap, units block, bool goes_up)
{
    /*% loop invariant 0 < block < heap->end;
        loop assigns block;
        loop variant goes_up != 0 ? heap->end - block : block; */
    for (;;) {
        units next = goes_up ? next_marked(heap, block + 1, end_of(heap)) : live_below(heap, block);
        if (next == 0 || next == end_of(heap) || !damage_of(heap, goes_up ? block : next).after ||
            !damage_of(heap, goes_up ? next : block).before)
            return block;
        block = next;
    }
}

/* Finds the suspects for the damage around a block. A run must begin next to its own block's data.
 * A single store past one block's end can land anywhere before the next block's data. */
/*% requires sound(heap) && 0 < block < heap->end;
    assigns suspect;
    ensures \result != TAGHEAP_REENTERED; */
OUT_OF_LINE tagheap_status blame(const tagheap *heap, units block)
{
    units low = last_damaged(heap, block, false), high = last_damaged(heap, block, true);
    tagheap_damage lowest = damage_of(heap, low), highest = damage_of(heap, high);
    bool from_below = !lowest.before && (lowest.at_end || low == high);
    bool from_above = !highest.after && (highest.at_start || low == high);
    units other = from_below == from_above && low != high ? high : 0;
    units below = low == high && from_above ? live_below(heap, low) : 0;
    if (below != 0 && low <= below + extent_of(heap, below) + store_reach &&
        !(lowest.at_start && lowest.beyond_canary)) {
        /* Damage to the front canary alone is told as an underrun, with the block below beside it. */
        from_below = lowest.beyond_canary;
        other = from_below ? high : below;
        low = below;
    }
    suspect = info_of(heap, from_above && !from_below ? high : low);
    suspect.other_suspect = other != 0 ? info_of(heap, other).data : NULL;
    return from_below == from_above ? TAGHEAP_OVERRUN_OR_UNDERRUN
           : from_below             ? TAGHEAP_OVERRUN
                                    : TAGHEAP_UNDERRUN;
}

/* A block that is never freed is checked all the same, when the one above it is. */
/*% requires sound(heap) && 0 < block < heap->end;
    assigns waiting_fault, suspect; */
INLINE void check_block_below(const tagheap *heap, units block)
{
    units size = confirmed_size_before(heap, block);
    units below = size != 0 ? block - size : live_below(heap, block);
    if (below != 0 && marked_live(heap, below) && damage_of(heap, below).after)
        waiting_fault = blame(heap, below);
}

typedef struct {
    tagheap_status status;
    void *ptr;
} tagheap_fault;

/* The call's own fault, laid at the right block's door; or else one that the call has come upon. */
/*% requires is_heap(heap);
    assigns waiting_fault, suspect; */
INLINE tagheap_fault fault_to_report(const tagheap *heap, tagheap_fault own)
{
    bool is_of_a_canary = own.status == TAGHEAP_OVERRUN || own.status == TAGHEAP_UNDERRUN;
    units block = is_of_a_canary ? live_behind(heap, own.ptr) : 0;
    if (block != 0)
        waiting_fault = blame(heap, block);
    tagheap_fault waiting = {waiting_fault, suspect.data};
    waiting_fault = TAGHEAP_OK;
    return own.status != TAGHEAP_OK && block == 0 ? own : waiting;
}

#endif
