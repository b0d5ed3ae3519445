/* The bytes that a debug build fills memory with. */
#ifndef TAGHEAP_DEBUG_PATTERNS_H
#define TAGHEAP_DEBUG_PATTERNS_H

#include "../base/bytes.h"

static const word new_pattern = 0xCDCDCDCDu;
static const word free_pattern = 0xDDDDDDDDu;
static const word canary_pattern = 0xFDFDFDFDu;

/* The mask of a word's first 0 to 3 bytes. */
/*% requires count < 4;
    assigns \nothing; */
INLINE word first_bytes(size_t count)
{
    return option_big_endian ? UINT32_MAX >> 8 * count ^ UINT32_MAX : 0xFFFFFFu >> (24 - 8 * count);
}

/* The bytes of word `index` that lie from byte `from` up to byte `to`. */
/*% assigns \nothing; */
INLINE word bytes_between(size_t index, size_t from, size_t to)
{
    return (index == from / 4 ? first_bytes(from % 4) ^ UINT32_MAX : UINT32_MAX) &
           (index == to / 4 ? first_bytes(to % 4) : UINT32_MAX);
}

/* No byte outside the range changes, even for a moment. */
/*% requires sound(heap) && from <= to <= UNIT_BYTES * heap->end;
    requires not_stopped: running(heap);
    assigns REGION; */
OUT_OF_LINE void fill_bytes(const tagheap *heap, size_t from, size_t to, word pattern)
{
    word *words = heap->words;
    /*% loop invariant from / 4 <= i <= (to + 3) / 4;
        loop assigns i, words[0 .. (to + 3) / 4 - 1];
        loop variant to + 3 - 4 * i; */
    for (size_t i = from / 4; from < to && 4 * i < to; i++)
        words[i] ^= (words[i] ^ pattern) & bytes_between(i, from, to);
}

/*% requires sound(heap) && from <= TAGHEAP_MAX_REGION && to <= UNIT_BYTES * heap->end;
    assigns \nothing; */
OUT_OF_LINE bool is_canary(const tagheap *heap, size_t from, size_t to)
{
    /*% loop invariant i == from / 4 || 4 * i <= to + 3;
        loop assigns i;
        loop variant to + 3 - 4 * i; */
    for (size_t i = from / 4; 4 * i < to; i++)
        if (((heap->words[i] ^ canary_pattern) & bytes_between(i, from, to)) != 0)
            return false;
    return true;
}

#endif
