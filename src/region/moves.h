/* Zeroing and moving runs of words. */
#ifndef TAGHEAP_REGION_MOVES_H
#define TAGHEAP_REGION_MOVES_H

#include "words.h"

/* Zeroes `count` words, but for those from `from` up to `to`. As one loop it needs no memset. */
/*@ requires 0 < from <= to < count <= UINT32_MAX && \valid(words + (0 .. count - 1));
    assigns words[0 .. count - 1];
    ensures \forall integer i; 0 <= i < from || to <= i < count ==> words[i] == 0; */
INLINE void zero_around(word *words, size_t from, size_t to, size_t count)
{
    /*@ loop invariant i <= count && (i < from || to <= i);
        loop invariant \forall integer j; 0 <= j < i && (j < from || to <= j) ==> words[j] == 0;
        loop assigns i, words[0 .. count - 1];
        loop variant count - i; */
    for (size_t i = 0; i < count; i = i + 1 != from ? i + 1 : to)
        store(words + i, 0);
}

/* memcpy may not overlap, and memmove is not available. */
/*@ requires to <= from && \valid(words + (to .. from + count - 1)) && from + count <= UINT32_MAX;
    assigns words[to .. to + count - 1];
    ensures copied{Pre, Post}(words, to, from, count); */
INLINE void move_words_down(word *words, size_t to, size_t from, size_t count)
{
    /*@ loop invariant i <= count && copied{Pre, Here}(words, to, from, i);
        loop invariant \forall integer j; j >= to + i ==> words[j] == \at(words[j], Pre);
        loop assigns i, words[to .. to + count - 1];
        loop variant count - i; */
    for (size_t i = 0; i < count; i++)
        store(words + to + i, load(words + from + i));
}

/* Moves `count` words up, and follows them with zeros to make `total`. */
/*@ requires from < to && count <= total && to + total <= UINT32_MAX;
    requires \valid(words + (from .. to + total - 1));
    assigns words[to .. to + total - 1];
    ensures copied{Pre, Post}(words, to, from, count);
    ensures \forall integer j; to + count <= j < to + total ==> words[j] == 0; */
INLINE void move_words_up(word *words, size_t to, size_t from, size_t count, size_t total)
{
    /*@ loop invariant count <= i <= total;
        loop invariant \forall integer j; to + count <= j < to + i ==> words[j] == 0;
        loop assigns i, words[to + count .. to + total - 1];
        loop variant total - i; */
    for (size_t i = count; i < total; i = i + 1 < total ? i + 1 : total) /* or it becomes memset */
        store(words + to + i, 0);
    /*@ loop invariant i <= count && copied{Pre, Here}(words, to + i, from + i, count - i);
        loop invariant \forall integer j; j < to + i ==> words[j] == \at(words[j], Pre);
        loop assigns i, words[to .. to + count - 1];
        loop variant i; */
    for (size_t i = count; i != 0; i--)
        store(words + to + i - 1, load(words + from + i - 1));
}

#endif
