/* Asking the project's sbrk for memory. It is the project's own code. It may give less than it is
 * asked for, or more, or memory elsewhere; and a refusal may be fatal or final. */
#ifndef TAGHEAP_HEAP_SBRK_H
#define TAGHEAP_HEAP_SBRK_H

#include "banks.h"

enum {
    most_sbrk_bytes = 0x70000000, /* so that each amount is a ptrdiff_t */
    /* Many an sbrk gives all up to its own frame, and growing writes at the far end of a piece. */
    stack_margin = 512
};

static size_t sbrk_bytes;

/* Trusted: WP has no stack. The bytes from `start` up to it. That wraps to a large number if it lies below. */
/*@ assigns stack_address;
    ensures \result == gap_between(address((void *)start), stack_address); */
/*% assigns stack_address; */
INLINE size_t gap_to_stack(const char *start)
{
    char in_this_frame;
    return (uintptr_t)&in_this_frame - (uintptr_t)start;
}

/* In bytes. It too wraps if `to` lies below `from`. */
/*@ assigns \nothing;
    ensures \result == gap_between(address(from), address(to)); */
/*% assigns \nothing;
    ensures \result == gap_between(address(from), address(to)); */
INLINE size_t distance(const void *from, const void *to)
{
    return offset_of((const word *)from, to);
}

/* Some projects' sbrk refuses with NULL, and not with -1. */
/*@ assigns \nothing;
    ensures \result != 0 <==> is_refusal(start); */
/*% assigns \nothing;
    ensures \result != 0 <==> is_refusal(start); */
INLINE bool is_refusal(const char *start)
{
    return address_of(start) == 0 || address_of(start) == SIZE_MAX;
}

/* What the amounts asked for are multiples of. An sbrk that rounds them up leaves a gap after each
 * piece. So each time that the break moves too far, the step grows: to 64, 512 and then 4,096. */
/*@ assigns \nothing;
    ensures 8 <= \result <= 4096; */
/*% requires \valid(&main_bank);
    assigns \nothing;
    ensures 8 <= \result <= 4096; */
INLINE size_t sbrk_step(void)
{
    return main_bank.sbrk_step > 0 && main_bank.sbrk_step <= 64 ? 64 * (size_t)main_bank.sbrk_step
                                                                : 8;
}

/* What sbrk really gives, when its break is at `now`. The start is NULL if it refuses. */
/*@ requires locks == 1 && option_sbrk != 0 && 0 < more <= most_sbrk_bytes;
    assigns SBRK_STATE, main_bank.sbrk_step;
    ensures \result.size <= more && (\result.start == \null ==> \result.size == 0);
    ensures \result.size != 0 ==> is_new_memory(\result.start, \result.size);
    ensures \result.size == 0 ==> sbrk_lacks(\result.start == \null ? more : 1); */
/*% requires locks == 1 && option_sbrk != 0 && 0 < more <= most_sbrk_bytes && \valid(&main_bank);
    assigns SBRK_STATE, main_bank.sbrk_step;
    ensures \result.size <= more && (\result.start == \null ==> \result.size == 0);
    ensures \result.size != 0 ==> is_new_memory(\result.start, \result.size); */
INLINE tagheap_span ask_for(tagheap_caller caller, const char *now, size_t more, size_t step)
{
    tagheap_span none = {NULL, 0};
    char *start = move_break(caller, (ptrdiff_t)more);
    if (is_refusal(start))
        return none;
    const char *after = move_break(caller, 0);
    if (distance(now, after) > more)
        main_bank.sbrk_step = (int8_t)lesser(step / 8, 64);
    tagheap_span piece = {start, lesser(distance(start, after), more)};
    if (gap_to_stack(start) >= piece.size + stack_margin)
        return piece;
    (void)move_break(caller, -(ptrdiff_t)piece.size);
    return none;
}

/* Asks for `least` bytes, and first for a 64th of the heap more. Growing moves the live map, which
 * is that large, so filling the heap stays linear. */
/*@ requires locks == 1 && option_sbrk != 0 && 0 < least <= enough_for(most_sbrk_bytes) && sbrk_bytes <= most_sbrk_bytes;
    assigns SBRK_STATE, main_bank.sbrk_step;
    ensures sbrk_bytes + \result.size <= most_sbrk_bytes;
    ensures \result.size != 0 ? is_new_memory(\result.start, \result.size) : sbrk_lacks(least); */
/*% requires locks == 1 && option_sbrk != 0 && 0 < least <= enough_for(most_sbrk_bytes) && sbrk_bytes <= most_sbrk_bytes;
    requires \valid(&main_bank);
    assigns SBRK_STATE, main_bank.sbrk_step;
    ensures sbrk_bytes + \result.size <= most_sbrk_bytes;
    ensures \result.size != 0 ==> is_new_memory(\result.start, \result.size); */
INLINE tagheap_span take_piece(tagheap_caller caller, const char *now, size_t least)
{
    tagheap_span piece = {NULL, 0};
    size_t step = sbrk_step();
    size_t spare = sbrk_bytes / 64 + step - 1;
    spare -= (least + spare) % step;
    /*@ loop invariant spare <= most_sbrk_bytes / 32 && piece.start == \null && piece.size == 0;
        loop assigns spare, piece, SBRK_STATE, main_bank.sbrk_step;
        loop variant spare; */
    /*% loop invariant spare <= most_sbrk_bytes / 32 && piece.start == \null && piece.size == 0;
        loop assigns spare, piece, SBRK_STATE, main_bank.sbrk_step;
        loop variant spare; */
    for (;; spare = spare / 4 / UNIT_BYTES * UNIT_BYTES) {
        if (sbrk_bytes + least + spare <= most_sbrk_bytes)
            piece = ask_for(caller, now, least + spare, step);
        if (piece.start != NULL || spare == 0)
            return piece;
    }
}

#endif
