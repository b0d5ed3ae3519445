/* Banks that the program adds, reserves and names. NULL names `home`. */
#ifndef TAGHEAP_HEAP_NAMED_H
#define TAGHEAP_HEAP_NAMED_H

#include "take.h"

#ifndef TAGHEAP_MAX_BANKS
#define TAGHEAP_MAX_BANKS 32
#endif

/* NULL if it is not one of the banks. */
APART tagheap_bank *known_bank(const tagheap_bank *named)
{
    tagheap_bank *bank = &home;
    //% ghost int64_t k = (int64_t)others;
    /*% loop invariant is_at(bank, k);
        loop assigns bank, k;
        loop variant k; */
    while (named != NULL && bank != NULL && bank != named)
        bank = next_bank(bank) /*% ghost (k--) */;
    return bank;
}

THIN tagheap_status judge_beside(const tagheap_bank *added, const tagheap_bank *bank)
{
    const tagheap *heap = &bank->heap;
    if (added == bank ||
        (heap->end != 0 && overlaps(added, heap->words, (size_t)heap->size - heap->skipped)))
        return TAGHEAP_REGIONS_OVERLAP;
    return overlaps(added, bank, sizeof *bank) || overlaps(added, added, sizeof *added)
               ? TAGHEAP_HANDLE_INSIDE
               : TAGHEAP_OK;
}

/* Puts a bank after all the others, if it can be one. */
THIN tagheap_status append_bank(tagheap_bank *added, bool is_reserved)
{
    tagheap_bank *last = &home;
    size_t count = 0;
    //% ghost int64_t k = (int64_t)others;
    /*% loop invariant is_at(bank, k) && count == others - k && (k < others ==> last == chain[k + 1]);
        loop invariant \forall integer i; k < i <= others ==> chain[i] != added;
        loop assigns bank, k, last, count;
        loop variant k; */
    for (tagheap_bank *bank = &home; bank != NULL; bank = next_bank(bank) /*% ghost (k--) */) {
        tagheap_status status = judge_beside(added, bank);
        if (status != TAGHEAP_OK)
            return status;
        last = bank;
        count++;
    }
    if (count >= TAGHEAP_MAX_BANKS)
        return TAGHEAP_TOO_MANY_BANKS;
    tagheap_status status = start_bank(added, added->size);
    if (status == TAGHEAP_OK) {
        added->is_reserved = is_reserved;
        start_history();
        chain_last(last, added);
    }
    return status;
}

/* With no bank, this starts the port's own memory, if it has any. */
APART tagheap_status add_or_start(tagheap_bank *bank, bool is_reserved)
{
    if (!enter(PORT_CALLER)) {
        finish(TAGHEAP_REENTERED, NO_CHANGE, NULL, PORT_CALLER);
        return TAGHEAP_REENTERED;
    }
    tagheap_status status = bank != NULL    ? append_bank(bank, is_reserved)
                            : needs_start() ? start_memory()
                                            : TAGHEAP_OK;
    finish(TAGHEAP_OK, NO_CHANGE, NULL, PORT_CALLER);
    return bank == NULL && status == TAGHEAP_NULL_ARGUMENT ? TAGHEAP_OK : status;
}

EXPORT(PORT(add_bank)) tagheap_status PORT(add_bank)(tagheap_bank *bank, bool is_reserved)
{
    tagheap_status status = bank != NULL ? add_or_start(NULL, false) : TAGHEAP_NULL_ARGUMENT;
    return status == TAGHEAP_OK ? add_or_start(bank, is_reserved) : status;
}

/* Takes the lock, once the port's own memory has been started, and finds a bank. */
THIN tagheap_bank *lock_bank(context caller, const tagheap_bank *named)
{
    start_if_needed(caller);
    lock(caller);
    return known_bank(named);
}

EXPORT(PORT(reserve_bank)) tagheap_status PORT(reserve_bank)(tagheap_bank *named, bool is_reserved)
{
    tagheap_bank *bank = lock_bank(PORT_CALLER, named);
    if (bank != NULL)
        bank->is_reserved = is_reserved;
    unlock(PORT_CALLER);
    return bank != NULL ? TAGHEAP_OK : TAGHEAP_UNKNOWN_BANK;
}

EXPORT(PORT(about_bank)) tagheap_bank_info PORT(about_bank)(const tagheap_bank *named)
{
    tagheap_bank_info info = {.status = TAGHEAP_UNKNOWN_BANK};
    const tagheap_bank *bank = lock_bank(PORT_CALLER, named);
    if (bank != NULL) {
        info.status = tagheap_health(&bank->heap) == TAGHEAP_DAMAGED ? TAGHEAP_DAMAGED : TAGHEAP_OK;
        info.counters = tagheap_get_counters(&bank->heap);
        info.is_reserved = bank->is_reserved != 0;
        info.next = bank->next;
    }
    unlock(PORT_CALLER);
    return info;
}

EXPORT(PORT(alloc_in))
tagheap_result PORT(alloc_in)(tagheap_bank *named, size_t alignment, size_t size)
{
    tagheap_result result = {NULL, size == 0 ? TAGHEAP_TOO_SMALL : TAGHEAP_BAD_ALIGNMENT};
    if (size == 0 || !is_power_of_two(alignment))
        return result;
    context caller = PORT_CALLER;
    tagheap_bank *bank = lock_bank(caller, named);
    if (bank != NULL)
        bank->was_named = true;
    unlock(caller);
    caller.bank = bank;
    result.data = bank != NULL ? take(caller, alignment, size) : NULL;
    result.status = result.data != NULL ? TAGHEAP_OK
                    : bank != NULL      ? TAGHEAP_NO_ROOM
                                        : TAGHEAP_UNKNOWN_BANK;
    return result;
}

#endif
