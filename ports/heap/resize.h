/* Resizing a live block. */
#ifndef TAGHEAP_HEAP_RESIZE_H
#define TAGHEAP_HEAP_RESIZE_H

#include "payload.h"
#include "retry.h"
#include "visit.h"

THIN void copy_run(tagheap_word *to, const tagheap_word *from, size_t count)
{
    /*% loop invariant i <= count;
        loop assigns i, to[0 .. count - 1];
        loop variant count - i; */
    for (size_t i = 0; i < count; i++)
        to[i] = from[i];
}

/* If this meets damage, the contents are safe by now. */
THIN void free_old(tagheap_bank *bank, void *ptr)
{
    //% ghost stands_apart(bank);
    size_t size = WIPES && bank->heap.running != 0 ? block_bytes(&bank->heap, ptr) : 0;
    if (size != 0)
        zero_block(bank->heap.words, place_of(&bank->heap, ptr), place_of(&bank->heap, ptr) + size);
    (void)free_block(&bank->heap, ptr);
}

/* Moves a block to a new one in the bank `to`. */
APART void *move_across(context caller, tagheap_bank *to, tagheap_bank *from, void *ptr,
                        size_t size)
{
    (void)caller;
    //% ghost stands_apart(to);
    void *moved = serves(to, caller) ? new_block(&to->heap, caller, KEPT_ALIGNMENT, size) : NULL;
    //% assert handles_sound;
    if (moved == NULL)
        return NULL;
    size_t count = lesser(block_bytes(&from->heap, ptr), block_bytes(&to->heap, moved));
    if (count != 0)
        copy_run(to->heap.words + place_of(&to->heap, moved) / 4,
                 from->heap.words + place_of(&from->heap, ptr) / 4, (count + 3) / 4);
    note_copy(&to->heap, moved, count);
    free_old(from, ptr);
    return moved;
}

THIN void *move_to_any_other(context caller, tagheap_bank *owner, void *ptr, size_t size)
{
    void *result = NULL;
    //% ghost int64_t k = (int64_t)others;
    /*% loop invariant RESIZING && is_at(bank, k);
        loop variant k; */
    /*@ loop invariant result == \null && AT_HOME; loop assigns bank, result; ONE_STEP; */
    for (tagheap_bank *bank = &home; bank != NULL && result == NULL;
         bank = next_bank(bank) /*% ghost (k--) */)
        if (bank != owner)
            result = move_across(caller, bank, owner, ptr, size);
    return result;
}

#if GROWTH_ROUNDS != 0
THIN void *grow_to_resize(context caller, tagheap_bank *owner, void *ptr, size_t size, bool afresh)
{
    tagheap_bank *bank = grow_memory(caller, room_for(1, size), units_reused(owner, ptr), afresh);
    if (bank == NULL)
        return NULL;
    //% ghost stands_apart(owner);
    return bank == owner && !PORT_MOVES ? resize_block(&owner->heap, caller, ptr, size)
                                        : move_across(caller, bank, owner, ptr, size);
}
#endif

/* For a block that resize_block has found no room for. */
THIN void *resize_elsewhere(context caller, tagheap_bank *owner, void *ptr, size_t size)
{
    void *result = PORT_MOVES ? move_across(caller, owner, owner, ptr, size) : NULL;
    if (result == NULL)
        result = move_to_any_other(caller, owner, ptr, size);
#if GROWTH_ROUNDS != 0
    if (result == NULL)
        result = grow_to_resize(caller, owner, ptr, size, false);
    if (result == NULL)
        result = grow_to_resize(caller, owner, ptr, size, true);
#endif
    return result;
}

typedef struct {
    void *ptr;
    outcome what;
} resized_block;

/* It is called with the lock held, and releases it. */
THIN resized_block try_to_resize(context caller, void *ptr, size_t size)
{
    tagheap_bank *owner = owner_of(ptr);
    size_t old_size = TRACED(whole_size(ptr));
    //% ghost stands_apart(owner);
    void *result = resize_block(&owner->heap, caller, ptr, size);
    //% assert handles_sound;
    //% assert in_a_bank(result, size);
    tagheap_status status = result == NULL ? judge_pointer(&owner->heap, ptr) : TAGHEAP_OK;
    bool lacks_room = result == NULL && status == TAGHEAP_OK && owner->heap.running != 0;
    //@ assert result == \null ==> all_kept{Pre, Here}(HEAP) && (lacks_room != 0 <==> \at(is_live(HEAP, ptr), Pre));
    if (lacks_room)
        result = resize_elsewhere(for_resizing(owner, caller), owner, ptr, size != 0 ? size : 1);
    //@ assert lacks_room != 0 ==> moved{Pre, Here}(HEAP, ptr, result, size);
    RECORD(realloc(ptr, result, size));
    if (result != NULL) {
        TRACE_GIVE(ptr, old_size);
        TRACE_TAKE(result, whole_size(result));
    }
    resized_block tried = {result, lacks_room && result == NULL ? FAILED_FOR_ROOM : NO_CHANGE};
    if (result != NULL && !lacks_room && owner == &home)
        leave(caller, NO_CHANGE);
    else
        finish(status, tried.what, ptr, caller);
    return tried;
}

/* `ptr` is not NULL. */
THIN void *change_size(context caller, void *ptr, size_t size)
{
    /*% TRYING; */
    /*@ loop invariant KEPT(ptr); TRYING_ONCE; */
    for (;;) {
        if (!enter(caller)) {
            finish(TAGHEAP_REENTERED, NO_CHANGE, ptr, caller);
            break;
        }
        resized_block result = try_to_resize(caller, ptr, size);
        if (result.ptr != NULL)
            return result.ptr;
        if (result.what != FAILED_FOR_ROOM || !wants_retry(KEPT_ALIGNMENT, size))
            break;
    }
    refuse(caller);
    return NULL;
}

#endif
