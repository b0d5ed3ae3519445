/* Filling a bank's words and bytes. Positions count from the heap's first word. */
#ifndef TAGHEAP_BLOCKS_BYTES_H
#define TAGHEAP_BLOCKS_BYTES_H

#include "../heap/parts.h"

#define ALL_BYTES 0xFFFFFFFFu

/* A word's first 0 to 3 bytes. */
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
#define FIRST_BYTES(count) (ALL_BYTES >> 8 * (count) ^ ALL_BYTES)
#else
#define FIRST_BYTES(count) (0xFFFFFFu >> (24 - 8 * (count)))
#endif

THIN size_t lesser(size_t left, size_t right)
{
    return left < right ? left : right;
}

THIN size_t place_of(const tagheap *heap, const void *ptr)
{
    return (uintptr_t)ptr - (uintptr_t)heap->words;
}

/* The compiler must take it that the words are read here, so it cannot drop a store to them. */
THIN void keep_stores(const tagheap_word *words)
{
    __asm__ volatile("" : : "r"(words) : "memory");
}

THIN void fill_run(tagheap_word *words, size_t start, size_t stop, tagheap_word pattern)
{
    /*% FILLING; */
    /*@ FILLING; */
    for (size_t i = start; i < stop; i++)
        words[i] = pattern;
    keep_stores(words);
}

/* The bytes of word `index` that lie from byte `from` up to byte `to`. */
THIN tagheap_word bytes_between(size_t index, size_t from, size_t to)
{
    return (index == from / 4 ? FIRST_BYTES(from % 4) ^ ALL_BYTES : ALL_BYTES) &
           (index == to / 4 ? FIRST_BYTES(to % 4) : ALL_BYTES);
}

/* No byte outside the range changes, even for a moment. */
APART void fill_bytes(tagheap_word *words, size_t from, size_t to, tagheap_word pattern)
{
    /*% loop invariant from / 4 <= i && (from < to ==> i <= (to + 3) / 4);
        loop assigns i, words[0 .. (to + 3) / 4 - 1];
        loop variant to + 3 - 4 * i; */
    for (size_t i = from / 4; from < to && 4 * i < to; i++)
        words[i] ^= (words[i] ^ pattern) & bytes_between(i, from, to);
    keep_stores(words);
}

#endif
