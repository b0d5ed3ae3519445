/* Starting the heap, on fixed memory or on an array of banks that the program gives. */
#ifndef TAGHEAP_HEAP_START_H
#define TAGHEAP_HEAP_START_H

#include "../banks/judge.h"
#include "call.h"

extern size_t tagheap_libc_banks(tagheap_bank **banks) __attribute__((weak));
static size_t (*const banks_hook)(tagheap_bank **) = tagheap_libc_banks;
static uint8_t was_hook_asked;

/*@ assigns \nothing;
    ensures \result != 0 <==> asks_for_banks; */
/*% assigns \nothing;
    ensures \result != 0 <==> asks_for_banks; */
INLINE bool has_banks_hook(void)
{
    return option_banks_hook && banks_hook != NULL;
}

/*@ requires in_order;
    assigns \nothing;
    ensures \result != 0 <==> !usable(HEAP) && option_sbrk == 0; */
/*% requires banks_sound;
    assigns \nothing;
    ensures \result != 0 ==> others == 0 && !usable(HEAP); */
INLINE bool needs_start(void)
{
    if (has_banks_hook() ? option_linker_symbols && was_hook_asked : option_sbrk)
        return false;
    return main_bank.heap.end == 0 && first_other_bank() == NULL;
}

/* All of them, or none. Requests try them in the array's order. */
/*% requires banks_sound && others == 0 && may_change;
    requires may_have_several && (banks != \null ==> are_offered(banks, count));
    ensures banks_sound && keeps_lock{Pre, Post} && keeps_memory{Pre, Post};
    ensures are_from(banks, count) && \result != TAGHEAP_REENTERED; */
INLINE tagheap_status start_banks(tagheap_bank *banks, size_t count)
{
    if (banks == NULL || count == 0)
        return TAGHEAP_NULL_ARGUMENT;
    /*% loop invariant left <= count && others == count - left && are_waiting(banks, count, left);
        loop invariant \forall integer i; 0 <= i < others ==> chain[i] == banks + (count - 1 - i);
        loop invariant chained;
        loop invariant handles_sound;
        loop invariant state_sound && keeps_lock{Pre, Here} && keeps_memory{Pre, Here};
        loop invariant banks == \at(banks, Pre) && count == \at(count, Pre);
        loop variant left; */
    for (size_t left = count; left != 0; left--) {
        tagheap_bank *bank = &banks[left - 1];
        tagheap_status status = judge_place(bank, banks, count) /*% ghost (left - 1) */;
        if (status == TAGHEAP_OK)
            status = start_bank(bank, bank->start, bank->size, bank->size);
        if (status != TAGHEAP_OK) {
            unchain_banks();
            return status;
        }
        chain_first(bank);
    }
    return TAGHEAP_OK;
}

/* Under tagheap_libc.c the hook may print, and so ask for memory. That fails, and is no fault. */
/*% requires changing && others == 0 && asks_for_banks && !is_cutting_in;
    ensures changing && keeps_lock{Pre, Post} && keeps_memory{Pre, Post};
    ensures are_from(hook_banks, hook_count) && \result != TAGHEAP_REENTERED; */
OUT_OF_LINE tagheap_status start_from_hook(void)
{
    tagheap_bank *banks = NULL;
    if (option_linker_symbols) {
        was_hook_asked = true;
        lower_flag();
    }
    size_t count = tagheap_libc_banks(&banks);
    if (option_linker_symbols)
        (void)raise_flag();
    tagheap_bank *given = banks;
    tagheap_status status = start_banks(given, count);
    if (option_linker_symbols && status == TAGHEAP_OK)
        open_view(given, count);
    return status;
}

/* Flattened, so that the size of an array is folded in. */
/*@ requires working && !usable(HEAP) && option_array != 0;
    ensures working && \result == TAGHEAP_OK && usable(HEAP) && faults == \old(faults); */
/*% requires changing && others == 0;
    ensures changing && keeps_lock{Pre, Post} && keeps_memory{Pre, Post};
    ensures others == 0 && \result != TAGHEAP_REENTERED; */
OUT_OF_LINE __attribute__((flatten)) tagheap_status start_fixed_memory(void)
{
    tagheap_span span = fixed_memory();
    if (option_view) {
        main_bank.start = span.start;
        main_bank.size = span.size;
    }
    tagheap_status status = start_bank(&main_bank, span.start, span.size, span.size);
    if (option_linker_symbols && status == TAGHEAP_OK)
        open_view(&main_bank, 1);
    return status;
}

/*@ requires working && !usable(HEAP) && option_sbrk == 0;
    ensures working && \result == TAGHEAP_OK && usable(HEAP) && faults == \old(faults); */
/*% requires changing && others == 0 && !is_cutting_in;
    ensures changing && keeps_lock{Pre, Post} && keeps_memory{Pre, Post};
    ensures are_from(hook_banks, hook_count) && \result != TAGHEAP_REENTERED; */
ALWAYS_INLINE tagheap_status start_memory(void)
{
    if (option_sbrk || has_banks_hook())
        return has_banks_hook() ? start_from_hook() : TAGHEAP_OK;
    return start_fixed_memory();
}

/* For the calls that only read, so that they see the memory that a request would. */
/*% requires at_rest;
    ensures unlocked: at_rest;
    ensures stopped: respects_bar{Pre, Post}; */
OUT_OF_LINE void start_if_needed(tagheap_caller caller)
{
    if (needs_start() && may_begin(caller, NULL))
        end_call(needs_start() ? start_memory() : TAGHEAP_OK, NULL, caller, outcome_unchanged);
}

#endif
