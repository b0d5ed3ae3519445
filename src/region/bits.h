/* Single bits of a word. */
#ifndef TAGHEAP_BITS_H
#define TAGHEAP_BITS_H

#include "layout.h"

/*@ requires index < 32;
    assigns \nothing;
    ensures \result <= 1 && (\result != 0 <==> bit(bits, index)); */
INLINE bool has_bit(word bits, size_t index)
{
    //@ ghost shift_fits(index);
    return (bits & (1u << index)) != 0;
}

/*@ requires index < 32;
    assigns \nothing;
    ensures \forall integer i; 0 <= i < 32 ==> (bit(\result, i) <==> i == index || bit(bits, i)); */
INLINE word with_bit(word bits, size_t index)
{
    //@ ghost shift_fits(index);
    return bits | (1u << index);
}

/*@ requires index < 32;
    assigns \nothing;
    ensures \forall integer i; 0 <= i < 32 ==> (bit(\result, i) <==> i != index && bit(bits, i)); */
INLINE word without_bit(word bits, size_t index)
{
    //@ ghost shift_fits(index);
    return bits & ~(1u << index);
}

/*@ requires index < 32;
    assigns \nothing;
    ensures \forall integer i; index <= i < 32 && bit(bits, i) ==> bit(\result, i - index);
    ensures \forall integer i; 0 <= i < 32 - index && bit(\result, i) ==> bit(bits, i + index);
    ensures \forall integer i; 32 - index <= i < 32 ==> !bit(\result, i); */
INLINE word bits_from(word bits, size_t index)
{
    /* The two complements cost nothing, and tell WP that a word has no bits above 31. */
    return ~~bits >> index;
}

#endif
