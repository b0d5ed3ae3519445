/* Zeroing and moving runs of words. */
#ifndef TAGHEAP_REGION_MOVES_H
#define TAGHEAP_REGION_MOVES_H

#include "words.h"

/* Zeroes words that may be poisoned. The caller poisons them again. */
/*@ requires \valid(words + (start .. start + count - 1));
    assigns words[start .. start + count - 1];
    ensures \forall integer i; start <= i < start + count ==> words[i] == 0; */
INLINE void wipe(word *words, size_t start, size_t count)
{
    UNPOISON(words + start, 4 * count);
    zero_words(words, start, count);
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

/*@ requires from < to && \valid(words + (from .. to + count - 1)) && to + count <= UINT32_MAX;
    assigns words[to .. to + count - 1];
    ensures copied{Pre, Post}(words, to, from, count); */
static void move_words_up(word *words, size_t to, size_t from, size_t count)
{
    /*@ loop invariant i <= count && copied{Pre, Here}(words, to + i, from + i, count - i);
        loop invariant \forall integer j; j < to + i ==> words[j] == \at(words[j], Pre);
        loop assigns i, words[to .. to + count - 1];
        loop variant i; */
    for (size_t i = count; i > 0; i--)
        store(words + to + i - 1, load(words + from + i - 1));
}

#endif
