/* With TAGHEAP_BANKS: banks that the program adds, reserves and names. NULL names the main bank. */
#ifndef TAGHEAP_API_BANKS_H
#define TAGHEAP_API_BANKS_H

#include "../heap/alloc.h"
#include "export.h"

/* NULL if it is not one of the banks. */
/*% requires banks_sound;
    assigns \nothing;
    ensures \result == \null || (is_bank(\result) && \valid(\result) && sound_handle(&\result->heap)); */
OUT_OF_LINE tagheap_bank *known_bank(const tagheap_bank *named)
{
    tagheap_bank *bank = &main_bank;
    //% ghost int64_t k = (int64_t)others;
    /*% loop invariant is_at(bank, k);
        loop assigns bank, k;
        loop variant k; */
    while (named != NULL && bank != NULL && bank != named)
        bank = next_bank(bank) /*% ghost (k--) */;
    return bank;
}

/* A bank may have grown since it was given its size. */
/*% requires \valid_read(added) && \valid_read(bank) && sound_handle(&bank->heap);
    assigns \nothing;
    ensures \result == TAGHEAP_OK ==> added != bank; */
INLINE tagheap_status judge_beside(const tagheap_bank *added, const tagheap_bank *bank)
{
    const tagheap *heap = &bank->heap;
    if (added == bank ||
        (heap->end != 0 && overlaps(added, heap->words, (size_t)heap->size - heap->skipped)))
        return TAGHEAP_REGIONS_OVERLAP;
    return overlaps(added, bank, sizeof *bank) ? TAGHEAP_HANDLE_INSIDE : TAGHEAP_OK;
}

/* Puts a bank after all the others, if it can be one. */
/*% requires changing && option_banks != 0 && is_offered(added, start, size);
    ensures changing; */
INLINE tagheap_status append_bank(tagheap_bank *added, void *start, size_t size, bool reserves)
{
    tagheap_bank *last = &main_bank;
    size_t count = 0;
    //% ghost int64_t k = (int64_t)others;
    /*% loop invariant is_at(bank, k) && count == others - k && (k < others ==> last == chain[k + 1]);
        loop invariant \forall integer i; k < i <= others ==> chain[i] != added;
        loop assigns bank, k, last, count;
        loop variant k; */
    for (tagheap_bank *bank = &main_bank; bank != NULL; bank = next_bank(bank) /*% ghost (k--) */) {
        tagheap_status status = judge_beside(added, bank);
        if (status != TAGHEAP_OK)
            return status;
        last = bank;
        count++;
    }
    tagheap_status status = count < option_max_banks ? judge_place(added, added, 1) /*% ghost (0) */
                                                     : TAGHEAP_TOO_MANY_BANKS;
    if (status == TAGHEAP_OK)
        status = start_bank(added, start, size, size);
    if (status != TAGHEAP_OK)
        return status;
    added->is_reserved = reserves;
    if (keep_history == NULL || first_other_bank() == NULL)
        open_view(&main_bank, 1);
    chain_last(last, added);
    return TAGHEAP_OK;
}

/* The port's own memory is started first, if it has any, so that the new bank is judged against it. */
/*% requires at_rest && option_banks != 0 && (bank == \null || may_be_added(bank));
    ensures unlocked: at_rest; */
EXPORT(TAGHEAP_OWN(add_bank))
tagheap_status TAGHEAP_OWN(add_bank)(tagheap_bank *bank, bool is_reserved)
{
    if (bank == NULL)
        return TAGHEAP_NULL_ARGUMENT;
    void *start = bank->start;
    size_t size = bank->size;
    if (!may_begin(own_caller(), NULL))
        return TAGHEAP_REENTERED;
    tagheap_status status = needs_start() ? start_memory() : TAGHEAP_OK;
    if (status == TAGHEAP_OK || status == TAGHEAP_NULL_ARGUMENT)
        status = append_bank(bank, start, size, is_reserved);
    end_call(TAGHEAP_OK, NULL, own_caller(), outcome_unchanged);
    return status;
}

/* Takes the lock, once the port's own memory has been started, and finds a bank. */
/*% requires at_rest;
    ensures banks_sound && locks == 1 && has_flag == 0;
    ensures \result == \null || (is_bank(\result) && \valid(\result) && sound_handle(&\result->heap)); */
INLINE tagheap_bank *lock_bank(const tagheap_bank *named)
{
    start_if_needed(own_caller());
    lock_heap(own_caller());
    return known_bank(named);
}

/*% requires at_rest;
    ensures unlocked: at_rest; */
EXPORT(TAGHEAP_OWN(reserve_bank))
tagheap_status TAGHEAP_OWN(reserve_bank)(tagheap_bank *named, bool is_reserved)
{
    tagheap_bank *bank = lock_bank(named);
    //% ghost if (bank != NULL) stands_apart(bank);
    if (bank != NULL)
        bank->is_reserved = is_reserved;
    //% assert handles_sound;
    unlock_heap(own_caller());
    return bank != NULL ? TAGHEAP_OK : TAGHEAP_UNKNOWN_BANK;
}

/*% requires at_rest;
    ensures unlocked: at_rest; */
EXPORT(TAGHEAP_OWN(about_bank)) tagheap_bank_info TAGHEAP_OWN(about_bank)(const tagheap_bank *named)
{
    tagheap_bank_info info = {.status = TAGHEAP_UNKNOWN_BANK};
    const tagheap_bank *bank = lock_bank(named);
    if (bank != NULL) {
        info.status = tagheap_health(&bank->heap) == TAGHEAP_DAMAGED ? TAGHEAP_DAMAGED : TAGHEAP_OK;
        info.counters = tagheap_get_counters(&bank->heap);
        info.is_reserved = bank->is_reserved != 0;
        info.next = bank->next;
    }
    unlock_heap(own_caller());
    return info;
}

/*% requires at_rest;
    ensures unlocked: at_rest;
    ensures inside: in_a_running_bank(\result.data, size); */
EXPORT(TAGHEAP_OWN(alloc_in))
tagheap_result TAGHEAP_OWN(alloc_in)(tagheap_bank *named, size_t alignment, size_t size)
{
    if (size == 0 || !is_power_of_two(alignment))
        return (tagheap_result){NULL, size == 0 ? TAGHEAP_TOO_SMALL : TAGHEAP_BAD_ALIGNMENT};
    tagheap_bank *bank = lock_bank(named);
    //% ghost if (bank != NULL) stands_apart(bank);
    if (bank != NULL)
        bank->was_named = true;
    //% assert handles_sound;
    unlock_heap(own_caller());
    if (bank == NULL)
        return (tagheap_result){NULL, TAGHEAP_UNKNOWN_BANK};
    void *ptr = with_owner(allocate(own_caller(), bank, alignment, size), CALL_SITE);
    return (tagheap_result){ptr, ptr != NULL ? TAGHEAP_OK : TAGHEAP_NO_ROOM};
}

#endif
