/* The banks, each a heap of its own. The usual call knows only `home`, and fails there if that has
 * no memory. Any others are chained behind it. */
#ifndef TAGHEAP_HEAP_BANKS_H
#define TAGHEAP_HEAP_BANKS_H

#include "parts.h"

PORT_DATA static tagheap_bank home;

THIN tagheap_bank *next_bank(const tagheap_bank *bank) /*% ghost (int64_t k) */
{
    //% assert follows(k - 1, k);
    return MAY_HAVE_OTHER_BANKS ? bank->next : NULL;
}

THIN tagheap_bank *first_other_bank(void)
{
    return next_bank(&home) /*% ghost ((int64_t)others) */;
}

THIN bool covers(const void *start, size_t size, const void *ptr)
{
    uintptr_t at = as_number(ptr);
    uintptr_t from = as_number(start);
    return at >= from && at - from < size;
}

APART bool overlaps(const tagheap_bank *bank, const void *start, size_t size)
{
    return covers(start, size, bank->start) || covers(bank->start, bank->size, start);
}

#if NAMES_BANKS
THIN bool serves(const tagheap_bank *bank, context caller)
{
    return caller.bank != NULL ? caller.bank == bank : bank->is_reserved == 0;
}

/* A block that may have been asked for by its bank's name stays in that bank. */
THIN context for_resizing(const tagheap_bank *owner, context caller)
{
    caller.bank = owner->was_named != 0 || owner->is_reserved != 0 ? owner : NULL;
    return caller;
}
#else
#define serves(bank, caller) true
#define for_resizing(owner, caller) (caller)
#endif

/* The bank that `ptr` points into, unless that is `home` or there is none. */
THIN tagheap_bank *other_owner_of(const void *ptr)
{
    tagheap_bank *bank = first_other_bank();
    //% ghost int64_t k = (int64_t)others - 1;
    /*% loop invariant is_at(bank, k) && k < others;
        loop assigns bank, k;
        loop variant k; */
    /*@ loop invariant bank == \null; loop assigns bank; loop variant 0; */
    while (bank != NULL && !covers(bank->start, (size_t)(bank->heap.size & SIZE_MAX), ptr))
        bank = next_bank(bank) /*% ghost (k--) */;
    return bank;
}

THIN tagheap_bank *owner_of(const void *ptr)
{
    tagheap_bank *bank = other_owner_of(ptr);
    return bank != NULL ? bank : &home;
}

/* Makes a heap of a bank's memory. */
THIN tagheap_status start_bank(tagheap_bank *bank, size_t max_size)
{
    tagheap_status status =
        tagheap_init_growable(&bank->heap, bank->start, bank->size, max_size, TAGHEAP_PORT_POLICY);
    bank->was_running = bank->heap.running;
    if (NAMES_BANKS && bank != &home)
        bank->is_reserved = bank->was_named = false;
    if (status == TAGHEAP_OK)
        note_new_space(&bank->heap, 0);
    return status;
}

/* Puts a bank first among the others. */
THIN void chain_bank(tagheap_bank *bank)
{
    bank->next = home.next;
    home.next = bank;
    //% ghost chain[others++] = bank; chain[others] = &home;
}

/* Or after the last of them. */
THIN void chain_last(tagheap_bank *last, tagheap_bank *bank)
{
    bank->next = NULL;
    last->next = bank;
    //% ghost put_first_in_chain(bank);
}

THIN void unchain_banks(void)
{
    home.next = NULL;
    //% ghost others = 0; chain[0] = &home;
}

/* TAGHEAP_DAMAGED if a bank has stopped since this was last asked, and otherwise `status`. */
THIN tagheap_status damage_or(tagheap_status status)
{
    //% ghost int64_t k = (int64_t)others;
    /*% loop invariant is_at(bank, k);
        loop assigns bank, k, status, WAS_RUNNING;
        loop variant k; */
    /*@ loop invariant AT_HOME && KEPT(status) && home.was_running <= home.heap.running;
        loop assigns bank, status, home.was_running; ONE_STEP; */
    for (tagheap_bank *bank = &home; bank != NULL; bank = next_bank(bank) /*% ghost (k--) */) {
        if (bank->was_running > bank->heap.running)
            status = TAGHEAP_DAMAGED;
        bank->was_running = bank->heap.running;
    }
    return status;
}

#endif
