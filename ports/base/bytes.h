/* A heap's bytes, counted from its first word. None is written once the heap has stopped. */
#ifndef TAGHEAP_BASE_BYTES_H
#define TAGHEAP_BASE_BYTES_H

#include "names.h"

#include "region/alignment.h"
#include "region/handle.h"

/*@ assigns \nothing;
    ensures \result == LESSER(left, right); */
INLINE size_t lesser(size_t left, size_t right)
{
    return left < right ? left : right;
}

/* The mask costs nothing, and tells WP the range. */
/*@ assigns \nothing;
    ensures 0 <= \result <= UINTPTR_MAX; */
INLINE uintptr_t as_number(const void *ptr)
{
    return (uintptr_t)ptr & UINTPTR_MAX;
}

/* Trusted: WP cannot see words as bytes. The barrier keeps a compiler from dropping the stores. */
/*@ requires described(heap) && from <= to <= UNIT_BYTES * heap->end;
    requires not_stopped: running(heap);
    assigns heap->words[from / 4 .. (to + 3) / 4 - 1];
    ensures \forall integer i; from <= 4 * i < to - 3 ==> heap->words[i] == 0; */
INLINE void zero_bytes(const tagheap *heap, size_t from, size_t to)
{
    __builtin_memset((char *)heap->words + from, 0, to - from);
    __asm__ volatile("" : : "r"(heap->words) : "memory");
}

/* Not memcpy, since damage can make the two places overlap. */
/*@ requires described(heap) && to + count <= UNIT_WORDS * heap->end;
    requires described(source) && from + count <= UNIT_WORDS * source->end;
    requires not_stopped: running(heap);
    assigns heap->words[to .. to + count - 1];
    ensures source == heap && (to + count <= from || from + count <= to) ==>
      copied{Pre, Post}(heap->words, to, from, count); */
INLINE void copy_across(const tagheap *heap, size_t to, const tagheap *source, size_t from,
                        size_t count)
{
    word *words = heap->words;
    const word *source_words = source->words;
    /*@ loop invariant i <= count;
        loop invariant source == heap && (to + count <= from || from + count <= to) ==>
          copied{Pre, Here}(words, to, from, i);
        loop assigns i, words[to .. to + count - 1];
        loop variant count - i; */
    for (size_t i = 0; i < count; i++)
        words[to + i] = source_words[from + i];
}

/*@ requires described(heap) && from <= to <= UNIT_WORDS * heap->end;
    requires not_stopped: running(heap);
    assigns heap->words[from .. to - 1]; */
INLINE void fill_words(const tagheap *heap, size_t from, size_t to, word pattern)
{
    word *words = heap->words;
    /*@ loop invariant from <= i <= to;
        loop assigns i, words[from .. to - 1];
        loop variant to - i; */
    for (size_t i = from; i < to; i++)
        words[i] = pattern;
}

#endif
