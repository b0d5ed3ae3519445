/* The only code that is not proved: what WP's memory model cannot express. The proof assumes these
 * contracts, and tests/unit/test_trusted.c tests them. */
#ifndef TAGHEAP_TRUSTED_H
#define TAGHEAP_TRUSTED_H

#include "layout.h"

/*@ assigns \nothing;
    ensures \result == address(ptr); */
INLINE size_t address_of(const void *ptr)
{
    return (uintptr_t)ptr;
}

/*@ requires size != 0;
    assigns \nothing;
    ensures \result != 0 <==> covers_handle(heap, start, size); */
INLINE bool overlaps_handle(const tagheap *heap, const void *start, size_t size)
{
    return (uintptr_t)heap - (uintptr_t)start < size ||
           (uintptr_t)start - (uintptr_t)heap < sizeof *heap;
}

/* Sees the bytes of a region, from `skipped` on, as words. */
/*@ requires skipped == skipped_at(region) < size;
    requires \valid((char *)region + (0 .. size - 1));
    requires !covers_handle(heap, region, size);
    assigns \nothing;
    ensures \result == words_of(region) && address(\result) == address(region) + skipped;
    ensures no_wrap: address(region) + size - 1 <= SIZE_MAX;
    ensures \valid(\result + (0 .. (size - skipped) / 4 - 1));
    ensures \separated(heap, \result + (0 .. (size - skipped) / 4 - 1)); */
INLINE word *words_at(void *region, size_t skipped) /*@ ghost (size_t size, tagheap *heap) */
{
    return (word *)(void *)((char *)region + skipped);
}

/*@ requires \valid(words + index);
    assigns \nothing;
    ensures \result == (void *)(words + index) && \result != \null;
    ensures address(\result) == address(words) + 4 * index; */
INLINE void *pointer_to(word *words, size_t index)
{
    return words + index;
}

/* Wraps for a pointer below the words, so that one comparison rejects both sides. */
/*@ assigns \nothing;
    ensures \result == offset(words, ptr) + (offset(words, ptr) < 0 ? SIZE_MAX + 1 : 0);
    ensures address(ptr) >= 0 && (ptr == \null ==> address(ptr) == 0); */
INLINE size_t offset_of(const word *words, const void *ptr)
{
    return (uintptr_t)ptr - (uintptr_t)words;
}

/*@ requires \valid(words + (start .. start + count - 1));
    assigns words[start .. start + count - 1];
    ensures \forall integer i; start <= i < start + count ==> words[i] == 0; */
INLINE void zero_words(word *words, size_t start, size_t count)
{
    __builtin_memset(words + start, 0, 4 * count);
}

/*@ requires \valid(words + (to .. to + count - 1)) && \valid(words + (from .. from + count - 1));
    requires apart: to + count <= from || from + count <= to;
    assigns words[to .. to + count - 1];
    ensures copied{Pre, Post}(words, to, from, count); */
INLINE void copy_words(word *words, size_t to, size_t from, size_t count)
{
    __builtin_memcpy(words + to, words + from, 4 * count);
}

/*@ requires bits != 0;
    assigns \nothing;
    ensures \result < 32 && bit(bits, \result);
    ensures \forall integer i; 0 <= i < \result ==> !bit(bits, i); */
INLINE size_t lowest_bit(word bits)
{
    return (unsigned)__builtin_ctz(bits);
}

/*@ requires 0 < value <= UINT32_MAX;
    assigns \nothing;
    ensures \result == log2_floor(value); */
INLINE size_t highest_bit(size_t value)
{
    unsigned zeros = (unsigned)__builtin_clz((unsigned)value);
#ifdef __x86_64__
    return 31u ^ zeros; /* the same number, and there one instruction */
#else
    return 31u - zeros;
#endif
}

#endif
