/* Memory from the project's sbrk, a little at a time, unless the program names banks. What adjoins
 * the newest bank extends it. Anything else becomes another bank, with its handle at its start. */
#ifndef TAGHEAP_MEMORY_SBRK_H
#define TAGHEAP_MEMORY_SBRK_H

#include "given.h"

/* If the break jumps as it is moved, a second round asks for the whole request `afresh`. */
#define GROWTH_ROUNDS 2

/* Beyond the need, ask for this much and an eighth of what has been taken. Growing moves the live
 * map, so steps of one size would make filling the heap take quadratic time. */
#define SPARE_BYTES 512u
#define BANK_ALIGNMENT 8u
#define HANDLE_BYTES (sizeof(tagheap_bank) + BANK_ALIGNMENT)

/* Many an sbrk gives all up to its own frame, and growing writes at the far end of what it gives. */
#define STACK_MARGIN 512u

extern size_t tagheap_libc_banks(tagheap_bank **banks) __attribute__((weak));
static size_t (*const banks_hook)(tagheap_bank **) = tagheap_libc_banks;

_Static_assert(__alignof__(tagheap_bank) <= BANK_ALIGNMENT, "a bank is not aligned enough");

static size_t taken;

THIN bool needs_start(void)
{
    return banks_hook != NULL && first_other_bank() == NULL;
}

THIN tagheap_status start_memory(void)
{
    tagheap_bank *banks = NULL;
    size_t count = tagheap_libc_banks(&banks);
    return start_given(banks, count);
}

THIN tagheap_bank *newest_bank(void)
{
    //% assert follows(others - 1, others);
    bool is_from_sbrk =
        home.next != NULL && (!NAMES_BANKS || home.next->heap.max_size == TAGHEAP_MAX_REGION);
    return is_from_sbrk ? home.next : &home;
}

THIN bool adjoins(const tagheap *heap, const char *start)
{
    return heap->end != 0 && offset_of(heap->words, start) == (size_t)heap->size - heap->skipped;
}

/* The old break, or NULL if it cannot move. Some projects' sbrk says that with NULL too. */
THIN char *move_break(context caller, size_t more)
{
    void *start = SBRK(THREAD_OF(caller), (ptrdiff_t)more);
    return (uintptr_t)start != UINTPTR_MAX ? start : NULL;
}

/* The size of a free last block. If that is a lie, too much or too little is asked for. */
THIN units top_of(const tagheap *heap)
{
    word tag = footer_before(heap, end_of(heap));
    return tag % 2 != 0 && tag / 2 < end_of(heap) ? tag / 2 : 0;
}

/* The size of a live block, if growing would let it grow where it is. */
THIN units units_reused(const tagheap_bank *owner, const void *ptr)
{
    if (PORT_MOVES || owner != newest_bank() ||
        tagheap_check_pointer(&owner->heap, ptr) != TAGHEAP_OK)
        return 0;
    const tagheap *heap = &owner->heap;
    units block = block_of(heap, ptr);
    units size = size_of(heap, block);
    return end_of(heap) - block - size == top_of(heap) ? size : 0;
}

THIN tagheap_bank *make_bank(char *start, size_t size)
{
    tagheap_bank *bank = &home;
    if (home.heap.end != 0) {
        size_t past = (uintptr_t)start % BANK_ALIGNMENT;
        bank = (tagheap_bank *)(void *)(start + BANK_ALIGNMENT - past);
        start += HANDLE_BYTES;
        size -= HANDLE_BYTES;
    }
    bank->start = start;
    bank->size = size;
    (void)start_bank(bank, TAGHEAP_MAX_REGION);
    if (bank != &home)
        chain_bank(bank);
    return bank;
}

THIN tagheap_bank *take_in(tagheap_bank *bank, char *start, size_t size)
{
    taken += size;
    if (!adjoins(&bank->heap, start))
        return size >= HANDLE_BYTES + TAGHEAP_MIN_REGION ? make_bank(start, size) : NULL;
    int32_t old_end = bank->heap.end;
    //% ghost stands_apart(bank);
    (void)tagheap_grow(&bank->heap, (size_t)bank->heap.size + size);
    //% assert handles_sound;
    note_new_space(&bank->heap, old_end);
    return bank;
}

/* How far the break may move from `now`. */
THIN size_t most_from(const char *now)
{
    char in_this_frame = 0;
    size_t most = MOST_BYTES - taken;
    uintptr_t stack = as_number(&in_this_frame);
    uintptr_t top = as_number(now);
    if (stack < top)
        return most;
    size_t gap = stack - top;
    return gap < STACK_MARGIN ? 0 : gap - STACK_MARGIN < most ? gap - STACK_MARGIN : most;
}

/* Returns the bank that has grown, or NULL. It takes nothing unless it can have all that a block of
 * `size` needs, less the units `reused`. */
APART tagheap_bank *grow_memory(context caller, size_t size, units reused, bool afresh)
{
    tagheap_bank *bank = newest_bank();
    if (banks_hook != NULL || size >= MOST_BYTES || !serves(bank, caller) ||
        tagheap_health(&bank->heap) == TAGHEAP_DAMAGED)
        return NULL;
    const char *now = move_break(caller, 0);
    units need = units_needed(size);
    size_t least = HANDLE_BYTES + TAGHEAP_MIN_REGION;
    if (!afresh && adjoins(&bank->heap, now)) {
        reused += top_of(&bank->heap);
        need = need > reused + MIN_UNITS ? need - reused : MIN_UNITS;
        least = 0;
    }
    least += 4 * REGION_WORDS(need);
    size_t most = most_from(now);
    /*% SPARE_SHRINKS; */
    /*@ SPARE_SHRINKS; */
    for (size_t spare = taken / 8 + SPARE_BYTES;; spare /= 4) {
        size_t more = (least + spare + UNIT_BYTES - 1) / UNIT_BYTES * UNIT_BYTES;
        char *start = more <= most ? move_break(caller, more) : NULL;
        if (start != NULL)
            return take_in(bank, start, more);
        if (spare == 0)
            return NULL;
    }
}

#endif
