/* Moving a block to another one, which may be in another bank. */
#ifndef TAGHEAP_BANKS_MOVE_H
#define TAGHEAP_BANKS_MOVE_H

#include "../base/bytes.h"
#include "../base/library.h"

/* Zeroes a live block from byte `kept` to its end, which is at `size`. */
/*@ requires heap == HEAP && intact(heap) && is_live(heap, ptr);
    requires kept <= size == usable_bytes(heap, ptr);
    assigns REGION;
    ensures intact: intact(heap);
    ensures effect: zeroes_from{Pre, Post}(ptr, kept); */
/*% requires sound(heap) && running(heap) && within(heap, ptr, size) && kept <= size;
    assigns REGION; */
INLINE void zero_block(const tagheap *heap, const void *ptr, size_t kept, size_t size)
{
    size_t start = offset_of(heap->words, ptr);
    //@ assert start == 4 * PAYLOAD(block_of(ptr));
    //@ assert start + size == 4 * FOOTER_BEFORE(block_of(ptr) + live[block_of(ptr)]);
    zero_bytes(heap, start + kept, start + size);
    //@ ghost conclude_consistent(heap);
}

/* Copies the words that hold `count` bytes from the start of one live block to that of another. */
/*@ requires to == HEAP && from == HEAP && intact(to) && is_live(to, moved) && is_live(to, ptr);
    requires block_of(moved) != block_of(ptr) && count == usable_bytes(to, ptr) <= usable_bytes(to, moved);
    assigns to->words[0 .. REGION_WORDS(to->end) - 1];
    ensures intact: intact(to);
    ensures carried: carried{Pre, Post}(to->words, block_of(moved), block_of(ptr), live[block_of(ptr)]);
    ensures payloads: payloads_kept{Pre, Post}(to->words, block_of(moved)); */
/*% requires sound(to) && running(to) && within(to, moved, count);
    requires sound(from) && within(from, ptr, count);
    assigns to->words[0 .. REGION_WORDS(to->end) - 1]; */
INLINE void copy_block(const tagheap *to, const void *moved, const tagheap *from, const void *ptr,
                       size_t count)
{
    size_t target = offset_of(to->words, moved);
    size_t source = offset_of(from->words, ptr);
    //@ assert target == 4 * PAYLOAD(block_of(moved)) && source == 4 * PAYLOAD(block_of(ptr));
    //@ assert count == 4 * USABLE_WORDS(live[block_of(ptr)]);
    copy_across(to, target / 4, from, source / 4, (count + 3) / 4);
    //@ ghost conclude_consistent(to);
}

/* If this meets damage, the contents are safe by now. */
/*@ requires heap == HEAP && intact(heap) && is_live(heap, ptr) && size == usable_bytes(heap, ptr);
    assigns BLOCKS;
    ensures intact: intact(heap) && released{Pre, Post}(heap, block_of(ptr)); */
/*% requires sound(heap) && within(heap, ptr, size) && may_change;
    assigns REGION, COUNTERS, STOPPING;
    ensures sound(heap); */
INLINE void free_moved(tagheap *heap, void *ptr, size_t size, bool wipes)
{
    if (wipes && heap->running != 0)
        zero_block(heap, ptr, 0, size);
    (void)tagheap_free(heap, ptr);
}

/* Gives a new block the contents of an old one, and frees that. */
/*@ requires to == HEAP && from == HEAP && intact(to) && is_live(to, moved) && is_live(to, ptr);
    requires block_of(moved) != block_of(ptr) && usable_bytes(to, ptr) <= usable_bytes(to, moved);
    assigns to->words[0 .. REGION_WORDS(to->end) - 1], to->used_words, to->free_words, to->live_blocks,
      BLOCK_MODEL, LIST_MODEL;
    ensures intact: intact(to);
    ensures effect: takes_over{Pre, Post}(block_of(moved), block_of(ptr)); */
/*% requires sound(to) && running(to) && may_change;
    requires from != \null && sound_handle(from) && (to == from || \separated(to, from));
    assigns to->words[0 .. REGION_WORDS(to->end) - 1], from->words[0 .. REGION_WORDS(from->end) - 1],
      COUNTERS_OF(from), evidence[..];
    ensures sound_handle(from); */
INLINE void take_over(const tagheap *to, const void *moved, tagheap *from, void *ptr, bool wipes)
{
    size_t old_size = tagheap_usable_size(from, ptr);
    size_t room = tagheap_usable_size(to, moved);
    if (old_size == 0 || room == 0)
        return;
    copy_block(to, moved, from, ptr, lesser(old_size, room));
    free_moved(from, ptr, old_size, wipes);
}

#endif
