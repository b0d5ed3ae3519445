/* Questions about blocks and their neighbours. Each contract gives the answer on an intact heap. */
#ifndef TAGHEAP_BLOCKS_READ_H
#define TAGHEAP_BLOCKS_READ_H

#include "../region/guards.h"
#include "../region/maps.h"

/*@ requires blocks_correct(heap) && IS_BLOCK(block);
    assigns \nothing;
    ensures \result == span[block] && \result == live[block] + spare[block];
    ensures MIN_UNITS <= \result && heap->first <= block && block + \result <= heap->end; */
INLINE units size_of(const tagheap *heap, units block)
{
    return header_of(heap, block) / 2;
}

/* Whether the header at `unit` is that of a free block. */
/*@ requires consistent(heap) && edge(heap, unit) && !(hole_start <= unit < hole_end);
    assigns \nothing;
    ensures \result != 0 <==> IS_FREE(unit); */
INLINE bool says_free(const tagheap *heap, units unit)
{
    //@ assert unit < heap->end ==> owner[unit] == unit;
    return header_of(heap, unit) % 2 != 0;
}

/* The size of the free block that starts at `unit`, or 0. */
/*@ requires consistent(heap) && edge(heap, unit) && !(hole_start <= unit < hole_end);
    assigns \nothing;
    ensures \result == spare[unit] && unit + \result <= heap->end;
    ensures !IS_FREE(unit + \result); */
INLINE units free_after(const tagheap *heap, units unit)
{
    return says_free(heap, unit) ? size_of(heap, unit) : 0;
}

/* The size of the free block that ends at `unit`, or 0. A footer that no header confirms is taken
 * for an overrun of a live block, which that block's own free will report. */
/*@ requires consistent(heap) && edge(heap, unit) && !(hole_start < unit <= hole_end && !NO_HOLE);
    assigns \nothing;
    ensures \result != 0 ==> IS_FREE(unit - \result) && spare[unit - \result] == \result;
    ensures \result < unit && no_free_ends_at(unit - \result); */
INLINE units free_before(const tagheap *heap, units unit)
{
    //@ ghost units before = owner[unit - 1];
    //@ assert unit > heap->first ==> IS_BLOCK(before) && before + span[before] == unit;
    word tag = footer_before(heap, unit);
    //@ assert tag % 2 != 0 <==> unit > heap->first && IS_FREE(before);
    //@ assert tag % 2 != 0 ==> tag / 2 == spare[before];
    return tag % 2 != 0 ? confirmed_size_before(heap, unit) : 0;
}

/*@ requires consistent(heap) && edge(heap, unit) && heap->first < unit <= hole_start;
    assigns \nothing;
    ensures IS_BLOCK(unit - \result) && span[unit - \result] == \result < unit;
    ensures edge(heap, unit - \result); */
INLINE units size_before(const tagheap *heap, units unit)
{
    //@ ghost units before = owner[unit - 1];
    //@ assert IS_BLOCK(before) && before + span[before] == unit;
    //@ assert heap->words[FOOTER_BEFORE(unit)] / 2 == span[before];
    return confirmed_size_before(heap, unit);
}

/* Exact whatever the payloads hold: a free block ends where a live one starts, and the word before
 * that is a true footer. */
/*@ requires blocks_correct(heap) && AT_REST;
    assigns \nothing;
    ensures \result != 0 <==> IS_FREE(unit); */
static OWN_SECTION bool starts_free_block(const tagheap *heap, units unit)
{
    //@ assert IS_FREE(unit) ==> tags_agree(heap, unit, 1) && CLAIMED(unit) == spare[unit];
    units size = unit >= first_of(heap) ? free_size(heap, unit) : 0;
    if (size == 0)
        return false;
    units after = unit + size;
    //@ assert IS_FREE(unit) && after < heap->end ==> owner[after] == after && IS_LIVE(after);
    if (after < end_of(heap) && !marked_live(heap, after))
        return false;
    //@ assert IS_BLOCK(owner[after - 1]) && owner[after - 1] + span[owner[after - 1]] == after;
    return true;
}

#endif
