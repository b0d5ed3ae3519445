/* Resizing a live block: in its own bank, in another, or after growing the heap. */
#ifndef TAGHEAP_HEAP_RESIZE_H
#define TAGHEAP_HEAP_RESIZE_H

#include "grow.h"
#include "notes.h"
#include "request.h"
#include "wipe.h"

/* As far as the library can, within the block's own heap. */
/*@ requires heap == HEAP && valid_heap(heap) && option_debug == 0 && ptr != \null;
    assigns HEAP_STATE;
    ensures valid: valid_heap(heap);
    ensures effect: \old(is_live(heap, ptr)) ? moved{Pre, Post}(ptr, \result, size)
                                             : \result == \null && all_kept{Pre, Post};
    ensures choice: \old(is_live(heap, ptr)) && !port_moves ==> is_placed{Pre, Post}(ptr, \result, size);
    ensures \old(is_live(heap, ptr)) && \result == \null ==> \old(usable_bytes(heap, ptr)) < size; */
/*% requires is_heap(heap) && may_change && ptr != \null;
    assigns REGION, COUNTERS, STOPPING, DEBUG_NOTES;
    ensures handle: sound_handle(heap);
    ensures inside: \result != \null ==> running(heap) && within(heap, \result, size);
    ensures stopped: stays_stopped{Pre, Post}(heap);
    ensures refused: \old(is_refused_by(heap, ptr)) ==> \result == \null && unchanged{Pre, Post}(heap); */
OUT_OF_LINE void *resize_block(tagheap *heap, void *ptr, size_t size)
{
    if (option_debug)
        return debug_resize(heap, ptr, size);
    size_t old_size = option_wipe || option_moves ? tagheap_usable_size(heap, ptr) : 0;
    if (option_moves && size > old_size)
        return NULL;
    return option_wipe && old_size != 0 ? resize_and_wipe(heap, ptr, old_size, size)
                                        : tagheap_realloc(heap, ptr, size);
}

/*@ requires option_debug == 0 && to == HEAP && from == &main_bank && intact(to);
    requires is_live(to, moved) && is_live(to, ptr);
    requires block_of(moved) != block_of(ptr) && usable_bytes(to, ptr) <= usable_bytes(to, moved);
    assigns to->words[0 .. REGION_WORDS(to->end) - 1], to->used_words, to->free_words, to->live_blocks,
      BLOCK_MODEL, LIST_MODEL;
    ensures intact: intact(to);
    ensures effect: takes_over{Pre, Post}(block_of(moved), block_of(ptr)); */
/*% requires chained && handles_sound && is_bank(from) && may_change;
    requires sound(to) && running(to) && within(to, moved, size);
    requires to == &from->heap || \separated(to, &from->heap);
    assigns to->words[0 .. REGION_WORDS(to->end) - 1], from->heap.words[0 .. REGION_WORDS(from->heap.end) - 1],
      COUNTERS_OF((&from->heap)), evidence[..], DEBUG_NOTES;
    ensures handles_sound; */
INLINE void finish_move(const tagheap *to, const void *moved, size_t size, tagheap_bank *from,
                        void *ptr)
{
    //% ghost stands_apart(from);
    if (option_debug)
        debug_take_over(to, moved, size, &from->heap, ptr);
    else
        take_over(to, moved, &from->heap, ptr, option_wipe != 0);
}

/* Moves a block to a new one in the bank `to`. */
/*@ requires working && to == &main_bank && from == &main_bank && must_grow(ptr, size);
    ensures working && keeps_counts{Pre, Post};
    ensures effect: moved{Pre, Post}(ptr, \result, size); */
/*% requires changing && is_bank(to) && is_bank(from);
    ensures changing && keeps_lock{Pre, Post} && keeps_chain{Pre, Post} && sbrk_bytes == \old(sbrk_bytes);
    ensures inside: in_a_bank(\result, size); */
OUT_OF_LINE void *move_block(tagheap_bank *to, tagheap_bank *from, void *ptr, size_t size)
{
    //% ghost stands_apart(to);
    void *moved = new_block(&to->heap, option_alignment, size);
    //% assert handles_sound;
    if (moved == NULL)
        return NULL;
    //@ assert is_live(HEAP, ptr) && block_of(ptr) != block_of(moved);
    finish_move(&to->heap, moved, size, from, ptr);
    //@ assert payloads_kept{Pre, Here}(main_bank.heap.words, block_of(ptr));
    //@ assert keeps_contents{Pre, Here}(main_bank.heap.words, block_of(moved), block_of(ptr), size);
    return moved;
}

/* The library has already tried to move it within its own bank, unless that is left to the port. */
/*@ requires working && from == &main_bank && may_use_main_bank(named) && must_grow(ptr, size);
    ensures working && keeps_counts{Pre, Post};
    ensures effect: moved{Pre, Post}(ptr, \result, size); */
/*% requires changing && is_bank(from);
    ensures changing && keeps_lock{Pre, Post} && keeps_chain{Pre, Post} && sbrk_bytes == \old(sbrk_bytes);
    ensures inside: in_a_bank(\result, size); */
INLINE void *move_to_any_bank(tagheap_bank *from, const tagheap_bank *named, void *ptr, size_t size)
{
    void *result = option_moves ? move_block(from, from, ptr, size) : NULL;
    //% ghost int64_t k = (int64_t)others;
    /*% loop invariant is_at(bank, k) && in_a_bank(result, size) && size == \at(size, Pre) && from == \at(from, Pre);
        loop invariant changing && keeps_lock{Pre, Here} && keeps_chain{Pre, Here};
        loop invariant sbrk_bytes == \at(sbrk_bytes, Pre);
        loop variant k; */
    /*@ loop invariant may_use_main_bank(bank);
        loop assigns bank;
        loop variant bank != \null ? 1 : 0; */
    for (tagheap_bank *bank = &main_bank; bank != NULL && result == NULL;
         bank = next_bank(bank) /*% ghost (k--) */)
        if (bank != from && may_serve(bank, named))
            result = move_block(bank, from, ptr, size);
    return result;
}

/* For a block that its own bank has found no room for. One that may have been asked for by its bank's
 * name stays in that bank. */
/*@ requires working && bank == &main_bank && must_grow(ptr, size);
    ensures working && faults == \old(faults);
    ensures effect: moved{Pre, Post}(ptr, \result, size);
    ensures complete: \result == \null ==> is_exhausted(size + 17); */
/*% requires changing && is_bank(bank) && ptr != \null && 0 < size;
    ensures changing && keeps_lock{Pre, Post};
    ensures inside: in_a_bank(\result, size); */
INLINE void *resize_slow_path(tagheap_caller caller, tagheap_bank *bank, void *ptr, size_t size)
{
    //% ghost stands_apart(bank);
    const tagheap_bank *named = bank->was_named != 0 || is_reserved(bank) ? bank : NULL;
    /*% loop invariant changing && keeps_lock{Pre, Here} && is_bank(bank);
        loop invariant size == \at(size, Pre) && ptr != \null;
        loop variant most_sbrk_bytes - sbrk_bytes; */
    /*@ loop invariant working && faults == \at(faults, Pre) && all_kept{Pre, Here};
        loop invariant bank == &main_bank && may_use_main_bank(named) && must_grow(ptr, size);
        loop invariant size == \at(size, Pre) && ptr == \at(ptr, Pre);
        loop variant most_sbrk_bytes - sbrk_bytes; */
    for (;;) {
        void *result = move_to_any_bank(bank, named, ptr, size);
        //@ assert result != \null ==> payloads_kept{Pre, Here}(main_bank.heap.words, block_of(ptr));
        //@ assert result != \null ==> keeps_contents{Pre, Here}(main_bank.heap.words, block_of(result), block_of(ptr), size);
        //@ assert moved{Pre, Here}(ptr, result, size);
        //% ghost stands_apart(bank);
        if (result != NULL || !option_sbrk ||
            !grow_heap(caller, named, room_for(1, size), units_reused(bank, ptr)))
            return result;
        //% ghost stands_apart(bank);
        result = resize_block(&bank->heap, ptr, size);
        //% assert handles_sound;
        //@ assert result != \null ==> payloads_kept{Pre, Here}(main_bank.heap.words, block_of(ptr));
        //@ assert result != \null ==> keeps_contents{Pre, Here}(main_bank.heap.words, block_of(result), block_of(ptr), size);
        //@ assert moved{Pre, Here}(ptr, result, size);
        if (result != NULL)
            return result;
    }
}

typedef struct {
    void *ptr;
    tagheap_outcome outcome;
} tagheap_resized;

/* It is entered with the lock held, and releases it. */
/*@ requires working && ptr != \null;
    ensures valid: ready;
    ensures effect: resizes{Pre, Post}(ptr, \result.ptr, size);
    ensures policy: resizes_by_policy{Pre, Post}(ptr, \result.ptr, size); */
/*% requires changing && !is_cutting_in && ptr != \null;
    ensures unlocked: at_rest && patience == \old(patience);
    ensures inside: in_a_bank(\result.ptr, size);
    ensures refused: refuses_to_resize{Pre, Post}(ptr, \result.ptr); */
INLINE tagheap_resized try_to_resize(tagheap_caller caller, void *ptr, size_t size)
{
    tagheap_bank *bank = bank_of(ptr);
    size_t traced = traced_size(ptr);
    //% ghost stands_apart(bank);
    void *result = resize_block(&bank->heap, ptr, size);
    //% assert handles_sound;
    //% assert in_a_bank(result, size);
    //% assert refuses_to_resize{Pre, Here}(ptr, result);
    tagheap_status status = result == NULL ? check_block_pointer(&bank->heap, ptr) : TAGHEAP_OK;
    bool lacks_room = result == NULL && status == TAGHEAP_OK && bank->heap.running != 0;
    //@ assert result == \null ==> all_kept{Pre, Here} && (lacks_room != 0 <==> \at(is_live(HEAP, ptr), Pre));
    if (lacks_room)
        result = resize_slow_path(caller, bank, ptr, size != 0 ? size : 1);
    //@ assert lacks_room != 0 ==> moved{Pre, Here}(ptr, result, size);
    tagheap_resized tried = {result,
                             lacks_room && result == NULL ? outcome_no_room : outcome_unchanged};
    if (tried.outcome == outcome_no_room)
        count_failure();
    note_realloc(ptr, traced, result, size);
    end_call(status, ptr, caller, tried.outcome);
    return tried;
}

/*@ requires ready && ptr != \null;
    ensures valid: ready;
    ensures effect: resizes{Pre, Post}(ptr, \result, size);
    ensures policy: resizes_by_policy{Pre, Post}(ptr, \result, size); */
/*% requires at_rest && ptr != \null;
    ensures unlocked: at_rest;
    ensures inside: in_a_bank(\result, size);
    ensures refused: refuses_to_resize{Pre, Post}(ptr, \result); */
INLINE void *reallocate(tagheap_caller caller, void *ptr, size_t size)
{
    /*% loop invariant at_rest && size == \at(size, Pre) && ptr == \at(ptr, Pre);
        loop invariant refuses_to_resize{Pre, Here}(ptr, \null) && (is_bad_alone{Pre}(ptr) ==> is_bad_alone(ptr));
        loop variant patience; */
    /*@ loop invariant ready && faults == \at(faults, Pre) && size == \at(size, Pre) && ptr == \at(ptr, Pre);
        loop invariant all_kept{Pre, Here} && same_policy_choices{Pre, Here};
        loop variant 0; */
    while (may_request(caller, ptr, NULL, option_alignment, size)) {
        tagheap_resized tried = try_to_resize(caller, ptr, size);
        //@ assert tried.ptr != \null ==> payloads_kept{Pre, Here}(main_bank.heap.words, block_of(ptr));
        //@ assert tried.ptr != \null ==> keeps_contents{Pre, Here}(main_bank.heap.words, block_of(tried.ptr), block_of(ptr), size);
        if (tried.ptr != NULL)
            return tried.ptr;
        if (tried.outcome != outcome_no_room || !wants_retry(option_alignment, size))
            break;
    }
    announce_failure(caller);
    return NULL;
}

#endif
