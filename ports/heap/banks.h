/* The banks, each a heap of its own. The usual call knows only the main bank, and fails there if
 * that has no memory. Any others are chained behind it. */
#ifndef TAGHEAP_HEAP_BANKS_H
#define TAGHEAP_HEAP_BANKS_H

#include "blocks.h"

TAGHEAP_DATA static tagheap_bank main_bank;

/* picolibc's own name for where the heap starts. malloc is weak, so this is what makes linking
 * picolibc's allocator as well an error, and not a mixture. */
#if defined(TAGHEAP_ON_PICOLIBC) && defined(__ELF__)
extern tagheap_bank __malloc_sbrk_start __attribute__((alias("main_bank")));
#endif

/*@ requires bank == &main_bank && main_bank.next == \null;
    assigns \nothing;
    ensures \result == \null; */
/*% requires chained && is_at(bank, k) && bank != \null;
    assigns \nothing;
    ensures is_at(\result, k - 1); */
INLINE tagheap_bank *next_bank(const tagheap_bank *bank) /*% ghost (int64_t k) */
{
    //% assert follows(k - 1, k);
    bool may_have_several =
        option_banks || option_banks_hook || option_sbrk || option_max_regions > 1;
    return may_have_several ? bank->next : NULL;
}

/*@ requires main_bank.next == \null;
    assigns \nothing;
    ensures \result == \null; */
/*% requires chained;
    assigns \nothing;
    ensures is_at(\result, others - 1) && (\result == \null <==> others == 0); */
INLINE tagheap_bank *first_other_bank(void)
{
    return next_bank(&main_bank) /*% ghost ((int64_t)others) */;
}

/*@ requires bank == &main_bank;
    assigns \nothing;
    ensures \result != 0 <==> option_banks != 0 && bank->is_reserved != 0; */
/*% requires \valid_read(bank);
    assigns \nothing; */
INLINE bool is_reserved(const tagheap_bank *bank)
{
    return option_banks && bank->is_reserved != 0;
}

/* Whether a bank may serve a request, which has named a bank or is given NULL. */
/*@ requires bank == &main_bank && bank->is_reserved == 0 && may_use_main_bank(named);
    assigns \nothing;
    ensures \result != 0; */
/*% requires \valid_read(bank);
    assigns \nothing; */
INLINE bool may_serve(const tagheap_bank *bank, const tagheap_bank *named)
{
    return option_banks && named != NULL ? named == bank : !is_reserved(bank);
}

/* The bank that `ptr` points into, unless that is the main one or there is none. */
/*@ requires main_bank.next == \null;
    assigns \nothing;
    ensures \result == \null; */
/*% requires banks_sound;
    assigns \nothing;
    ensures \result == \null || (is_bank(\result) && others != 0); */
INLINE tagheap_bank *other_bank_of(const void *ptr)
{
    tagheap_bank *bank = first_other_bank();
    //% ghost int64_t k = (int64_t)others - 1;
    /*% loop invariant is_at(bank, k) && k < others;
        loop assigns bank, k;
        loop variant k; */
    /*@ loop invariant bank == \null;
        loop assigns bank;
        loop variant 0; */
    while (bank != NULL && offset_of(bank->heap.words, ptr) >= (bank->heap.size & SIZE_MAX))
        bank = next_bank(bank) /*% ghost (k--) */;
    return bank;
}

/* If it is in no bank, the main one is left to refuse it. */
/*@ requires main_bank.next == \null;
    assigns \nothing;
    ensures \result == &main_bank; */
/*% requires banks_sound;
    assigns \nothing;
    ensures is_bank(\result) && \valid(\result) && is_heap(&\result->heap);
    ensures others == 0 ==> \result == &main_bank; */
INLINE tagheap_bank *bank_of(const void *ptr)
{
    tagheap_bank *bank = other_bank_of(ptr);
    return bank != NULL ? bank : &main_bank;
}

/* Makes a heap of a bank's memory. */
/*@ requires main_bank.was_running <= 0;
    requires bank == &main_bank && option_debug == 0 && (start != \null ==> is_memory(start, size));
    assigns main_bank.heap, main_bank.was_running, BLOCK_MODEL, LIST_MODEL,
      words_of(start)[0 .. words_in(start, size) - 1];
    ensures valid_heap(HEAP) && main_bank.was_running <= main_bank.heap.running;
    ensures init_gives(HEAP, start, size, max_size, option_policy, \result);
    ensures \result == TAGHEAP_OK ==> usable(HEAP); */
/*% requires may_change && \valid(bank) && (start != \null ==> is_memory(start, size));
    assigns bank->heap, bank->was_running, bank->is_reserved, bank->was_named,
      evidence[..], DEBUG_NOTES, words_of(start)[0 .. words_in(start, size) - 1];
    ensures sound_handle(&bank->heap) && \result != TAGHEAP_REENTERED; */
ALWAYS_INLINE tagheap_status start_bank(tagheap_bank *bank, void *start, size_t size,
                                        size_t max_size)
{
    tagheap_status status =
        tagheap_init_growable(&bank->heap, start, size, max_size, (tagheap_policy)option_policy);
    if (status != TAGHEAP_OK)
        return status;
    bank->was_running = true;
    if (option_banks && bank != &main_bank)
        bank->is_reserved = bank->was_named = false;
    if (option_debug)
        fill_new_space(&bank->heap, 0);
    return TAGHEAP_OK;
}

/* Puts a bank first among the others. */
/*% requires chained && handles_sound && can_be_chained(bank);
    assigns bank->next, main_bank.next, others, chain[others], chain[others + 1];
    ensures chained: chained;
    ensures sound: handles_sound;
    ensures others == \old(others) + 1 && chain[others - 1] == bank && keeps_banks{Pre, Post}; */
INLINE void chain_first(tagheap_bank *bank)
{
    bank->next = main_bank.next;
    main_bank.next = bank;
    //% ghost chain[others++] = bank; chain[others] = &main_bank;
}

/* Or after the last of them. */
/*% requires chained && handles_sound && can_be_chained(bank) && last == chain[0];
    assigns bank->next, last->next, others, chain[0 .. others + 1];
    ensures chained: chained;
    ensures sound: handles_sound;
    ensures others == \old(others) + 1; */
INLINE void chain_last(tagheap_bank *last, tagheap_bank *bank)
{
    bank->next = NULL;
    last->next = bank;
    //% ghost put_first_in_chain(bank);
}

/*% requires \valid(&main_bank) && sound_handle(HEAP) && is_aside(&main_bank);
    assigns main_bank.next, others, chain[0];
    ensures chained && handles_sound && others == 0; */
INLINE void unchain_banks(void)
{
    main_bank.next = NULL;
    //% ghost others = 0; chain[0] = &main_bank;
}

/* TAGHEAP_DAMAGED if a bank has stopped since this was last asked, and otherwise `status`. */
/*@ requires main_bank.next == \null && main_bank.was_running <= main_bank.heap.running;
    assigns main_bank.was_running;
    ensures \result == status && main_bank.was_running <= main_bank.heap.running; */
/*% requires banks_sound;
    assigns chain[0 .. others]->was_running; */
INLINE tagheap_status damage_or(tagheap_status status)
{
    //% ghost int64_t k = (int64_t)others;
    /*% loop invariant is_at(bank, k);
        loop assigns bank, k, status, chain[0 .. others]->was_running;
        loop variant k; */
    /*@ loop invariant may_use_main_bank(bank) && status == \at(status, Pre);
        loop invariant main_bank.was_running <= main_bank.heap.running;
        loop assigns bank, status, main_bank.was_running;
        loop variant bank != \null ? 1 : 0; */
    for (tagheap_bank *bank = &main_bank; bank != NULL; bank = next_bank(bank) /*% ghost (k--) */) {
        if (bank->was_running > bank->heap.running) {
            status = TAGHEAP_DAMAGED;
            bank->was_running = false;
        }
    }
    return status;
}

#endif
