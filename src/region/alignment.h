/* The arithmetic of aligned addresses. `step` is an alignment in units. */
#ifndef TAGHEAP_REGION_ALIGNMENT_H
#define TAGHEAP_REGION_ALIGNMENT_H

#include "trusted.h"

/*@ assigns \nothing;
    ensures \result != 0 <==> is_alignment(value); */
static OWN_SECTION bool is_power_of_two(size_t value)
{
    if (value == 0 || value > SIZE_MAX / 2 + 1)
        return false;
    /*@ loop invariant value > 0 && (power_of_two(value) <==> power_of_two(\at(value, Pre)));
        loop assigns value;
        loop variant value; */
    while (value % 2 == 0)
        value /= 2;
    return value == 1;
}

/* The units to skip from `unit` to a multiple of `step`: none, or enough for a free block. */
/*@ requires 2 <= step <= SIZE_MAX / UNIT_BYTES;
    assigns \nothing;
    ensures \result == gap_for(unit, step) && \result < step + MIN_UNITS;
    ensures \result == 0 || MIN_UNITS <= \result;
    ensures aligned_to(UNIT_BYTES * (unit + \result), UNIT_BYTES * step); */
INLINE units gap_to_multiple(size_t unit, units step)
{
    units past = unit % step;
    size_t steps = (size_t)(past != 0) + (size_t)(step - past < MIN_UNITS);
    //@ assert steps * step == (past == 0 ? 0 : step - past < MIN_UNITS ? 2 * step : step);
    units gap = steps * step - past;
    //@ ghost size_t whole = unit / step;
    //@ assert unit == whole * step + past;
    //@ assert unit + gap == (whole + steps) * step;
    //@ assert divides(UNIT_BYTES * step, UNIT_BYTES * (unit + gap), whole + steps);
    return gap;
}

/*@ requires described(heap) && block < heap->end && 2 <= step <= SIZE_MAX / UNIT_BYTES;
    assigns \nothing;
    ensures \result == gap_at(heap->words, block, step) && \result < step + MIN_UNITS;
    ensures \result == 0 || MIN_UNITS <= \result;
    ensures aligned_to(address(heap->words) + UNIT_BYTES * (block + \result), UNIT_BYTES * step); */
SHARED units gap_before(const tagheap *heap, units block, units step)
{
    return gap_to_multiple(address_of(heap->words) / UNIT_BYTES + block, step);
}

#endif
