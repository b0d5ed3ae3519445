/* Resizing a live block. */
#ifndef TAGHEAP_HEAP_RESIZE_H
#define TAGHEAP_HEAP_RESIZE_H

#include "payload.h"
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
    (void)tagheap_free(&bank->heap, ptr);
}

/* Moves a block to another bank. */
APART void *move_across(tagheap_bank *to, tagheap_bank *from, void *ptr, size_t size)
{
    //% ghost stands_apart(to);
    void *moved = tagheap_alloc(&to->heap, size);
    //% assert handles_sound;
    if (moved == NULL)
        return NULL;
    size_t old_size = tagheap_usable_size(&from->heap, ptr);
    size_t new_size = tagheap_usable_size(&to->heap, moved);
    size_t count = (old_size < new_size ? old_size : new_size) / 4;
    if (count != 0)
        copy_run(to->heap.words + word_at(to, moved), from->heap.words + word_at(from, ptr), count);
    free_old(from, ptr);
    return moved;
}

THIN void *move_to_any_other(tagheap_bank *owner, void *ptr, size_t size)
{
    void *result = NULL;
    //% ghost int64_t k = (int64_t)others;
    /*% loop invariant RESIZING && is_at(bank, k);
        loop variant k; */
    /*@ loop invariant result == \null && AT_HOME; loop assigns bank, result; ONE_STEP; */
    for (tagheap_bank *bank = &home; bank != NULL && result == NULL;
         bank = next_bank(bank) /*% ghost (k--) */)
        if (bank != owner)
            result = move_across(bank, owner, ptr, size);
    return result;
}

#if GROWTH_ROUNDS != 0
THIN void *grow_to_resize(context caller, tagheap_bank *owner, void *ptr, size_t size, bool afresh)
{
    tagheap_bank *bank = grow_memory(caller, size, units_reused(owner, ptr), afresh);
    if (bank == NULL)
        return NULL;
    return bank == owner ? tagheap_realloc(&owner->heap, ptr, size)
                         : move_across(bank, owner, ptr, size);
}
#endif

/* For a block that has no room in its own bank. */
THIN void *resize_elsewhere(context caller, tagheap_bank *owner, void *ptr, size_t size)
{
    (void)caller;
    void *result = move_to_any_other(owner, ptr, size);
#if GROWTH_ROUNDS != 0
    if (result == NULL)
        result = grow_to_resize(caller, owner, ptr, size, false);
    if (result == NULL)
        result = grow_to_resize(caller, owner, ptr, size, true);
#endif
    return result;
}

/* `ptr` is not NULL. */
THIN void *change_size(context caller, void *ptr, size_t size)
{
    if (!enter(caller))
        return finish(TAGHEAP_REENTERED, ptr, caller, REFUSED);
    tagheap_bank *owner = owner_of(ptr);
    //% ghost stands_apart(owner);
    void *result = tagheap_realloc(&owner->heap, ptr, size);
    //% assert handles_sound;
    //% assert in_a_bank(result, size);
    if (!UNUSUAL(result == NULL || owner != &home)) {
        RECORD(realloc(ptr, result, size));
        leave(caller);
        return result;
    }
    tagheap_status status = result == NULL ? tagheap_check_pointer(&owner->heap, ptr) : TAGHEAP_OK;
    bool lacks_room = result == NULL && status == TAGHEAP_OK && owner->heap.running != 0;
    //@ assert all_kept{Pre, Here}(HEAP) && (lacks_room != 0 <==> \at(is_live(HEAP, ptr), Pre));
    if (lacks_room)
        result = resize_elsewhere(caller, owner, ptr, size != 0 ? size : 1);
    //@ assert lacks_room != 0 ==> moved{Pre, Here}(HEAP, ptr, result, size);
    RECORD(realloc(ptr, result, size));
    finish(status, ptr, caller,
           result != NULL ? NO_CHANGE
           : lacks_room   ? FAILED_FOR_ROOM
                          : REFUSED);
    return result;
}

#endif
