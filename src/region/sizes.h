/* From bytes to units, and from units to size classes. */
#ifndef TAGHEAP_SIZES_H
#define TAGHEAP_SIZES_H

#include "trusted.h"

/*@ requires 0 < bytes <= TAGHEAP_MAX_REGION;
    assigns \nothing;
    ensures \result == units_for(bytes) && MIN_UNITS <= \result < MAX_UNITS;
    ensures bytes <= USABLE_BYTES(\result) < bytes + UNIT_BYTES; */
INLINE units units_needed(size_t bytes)
{
    return (bytes + TAG_BYTES + UNIT_BYTES - 1) / UNIT_BYTES;
}

/* What a block adds to a counter. */
/*@ requires size <= TAGHEAP_MAX_REGION / UNIT_BYTES;
    assigns \nothing;
    ensures \result == USABLE_WORDS(size); */
INLINE int32_t usable_words(units size)
{
    return (int32_t)UNIT_WORDS * (int32_t)size - 2;
}

/* The product, or SIZE_MAX if it overflows. No heap can give that much. */
/*@ assigns \nothing;
    ensures \result == LESSER(count * size, SIZE_MAX); */
INLINE size_t capped_product(size_t count, size_t size)
{
    if (size == 0)
        return 0;
    size_t most = SIZE_MAX / size;
    //@ assert most * size <= SIZE_MAX < most * size + size;
    return count > most ? SIZE_MAX : count * size;
}

/* One class for each size below 32 units, two for each doubling up to 2^13, and then one. The
 * second logarithm steps a third of the way through each doubling. */
/*@ requires size <= MAX_UNITS;
    assigns \nothing;
    ensures \result == class_for(size) && \result < MAX_CLASSES; */
INLINE size_t class_of(units size)
{
    if (size < EXACT_CLASSES)
        return size;
    return 21 + highest_bit(size) + highest_bit(3 * size < 16384 ? 3 * size : 16384);
}

/* Where the blocks end in a region of so many words, leaving room for the live map. */
/*@ requires 0 < words <= TAGHEAP_MAX_REGION / 4;
    assigns \nothing;
    ensures \result == end_for(words) && REGION_WORDS(\result) <= words; */
INLINE units end_within(size_t words)
{
    return (words - 1 - words / (32 * UNIT_WORDS + 1)) / UNIT_WORDS;
}

#endif
