/* Growing the heap by pieces from sbrk. One that adjoins the newest bank extends it. Any other
 * becomes a bank, with its handle at its start unless it is the first. */
#ifndef TAGHEAP_HEAP_GROW_H
#define TAGHEAP_HEAP_GROW_H

#include "start.h"

#ifndef TAGHEAP_MAY_GROW
#include "no_growth.h"
#else
#include "calls/grow.h"
#include "sbrk.h"

enum { bank_alignment = 8, handle_bytes = sizeof(tagheap_bank) + bank_alignment };

__extension__ _Static_assert(__alignof__(tagheap_bank) <= bank_alignment, "a bank is misaligned");

/*@ requires main_bank.next == \null;
    assigns \nothing;
    ensures \result == &main_bank; */
/*% requires chained && handles_sound;
    assigns \nothing;
    ensures is_bank(\result) && \valid(\result) && is_heap(&\result->heap);
    ensures others == 0 ==> \result == &main_bank; */
INLINE tagheap_bank *newest_bank(void)
{
    tagheap_bank *bank = first_other_bank();
    bool is_from_sbrk =
        bank != NULL && (!option_banks || bank->heap.max_size == TAGHEAP_MAX_REGION);
    return is_from_sbrk ? bank : &main_bank;
}

/*@ requires in_order && bank == &main_bank && may_use_main_bank(named);
    assigns \nothing;
    ensures \result != 0 <==> option_sbrk != 0; */
/*% requires \valid(bank) && sound_handle(&bank->heap);
    assigns \nothing;
    ensures \result != 0 ==> option_sbrk != 0 && (usable(&bank->heap) ==> running(&bank->heap)); */
INLINE bool may_grow(const tagheap_bank *bank, const tagheap_bank *named)
{
    return option_sbrk && !has_banks_hook() && may_serve(bank, named) &&
           (bank->heap.running != 0 || bank->heap.end == 0);
}

/*@ requires heap == HEAP && valid_heap(heap);
    assigns \nothing;
    ensures adjoining(heap, start) ==> \result != 0;
    ensures \result != 0 ==> usable(heap); */
/*% requires is_heap(heap);
    assigns \nothing;
    ensures \result != 0 ==> sound(heap) && (start != \null ==> adjoining(heap, start)); */
INLINE bool adjoins(const tagheap *heap, const char *start)
{
    return heap->end != 0 && offset_of(heap->words, start) == (size_t)heap->size - heap->skipped;
}

/* The size of a free last block. If that is a lie, too much or too little is asked for. */
/*@ requires described(heap);
    assigns \nothing;
    ensures \result < heap->end; */
/*% requires described(heap);
    assigns \nothing;
    ensures \result < heap->end; */
INLINE units free_at_end(const tagheap *heap)
{
    word tag = footer_before(heap, end_of(heap));
    return tag % 2 != 0 && tag / 2 < end_of(heap) ? tag / 2 : 0;
}

/* The size of a live block, if growing the heap would let it grow where it is. */
/*@ requires in_order && bank == &main_bank;
    assigns \nothing;
    ensures \result < MAX_UNITS; */
/*% requires banks_sound && \valid(bank) && sound_handle(&bank->heap);
    assigns \nothing;
    ensures \result < MAX_UNITS; */
INLINE units units_reused(const tagheap_bank *bank, const void *ptr)
{
    const tagheap *heap = &bank->heap; // NOLINT(*DeadStores): an option reads it
    if (option_moves || bank != newest_bank() || tagheap_check_pointer(heap, ptr) != TAGHEAP_OK)
        return 0;
    units block = offset_of(heap->words, ptr) / UNIT_BYTES;
    units size = possible_size(heap, block);
    return end_of(heap) - block - size == free_at_end(heap) ? size : 0;
}

/* What a block of `size` bytes needs from a break at `now`. One that keeps jumping will not adjoin.
 * The heap starts as small as it can, so that the first request gets what a later one would. */
/*@ requires heap == HEAP && valid_heap(heap) && 0 < size < most_sbrk_bytes && reused < MAX_UNITS;
    assigns \nothing;
    ensures 0 < \result <= enough_for(size); */
/*% requires is_heap(heap) && 0 < size < most_sbrk_bytes && reused < MAX_UNITS;
    assigns \nothing;
    ensures 0 < \result <= enough_for(size); */
INLINE size_t bytes_lacking(const tagheap *heap, const char *now, size_t size, units reused)
{
    if (heap->end == 0)
        return TAGHEAP_MIN_REGION;
    units need = units_needed(size);
    size_t overhead = handle_bytes + TAGHEAP_MIN_REGION;
    if (main_bank.sbrk_step < 8 && adjoins(heap, now)) {
        reused += free_at_end(heap);
        need = need > reused + MIN_UNITS ? need - reused : MIN_UNITS;
        overhead = 0;
    }
    return (overhead + 4 * REGION_WORDS(need) + UNIT_BYTES - 1) / UNIT_BYTES * UNIT_BYTES;
}

/* A piece that is too small for a bank is lost. */
/*@ requires working && !usable(HEAP) && is_memory(start, size) && option_sbrk != 0;
    ensures working && keeps_counts{Pre, Post}; */
/*% requires changing && option_sbrk != 0 && is_new_memory(start, size) && has_room_in_chain(size);
    ensures changing && keeps_lock{Pre, Post} && keeps_banks{Pre, Post};
    ensures sbrk_bytes == \old(sbrk_bytes); */
INLINE void make_bank(char *start, size_t size)
{
    tagheap_bank *bank = &main_bank;
    if (main_bank.heap.end != 0) {
        if (size < handle_bytes + TAGHEAP_MIN_REGION)
            return;
        bank = (tagheap_bank *)(void *)(start + bank_alignment - (uintptr_t)start % bank_alignment);
        start += handle_bytes;
        size -= handle_bytes;
    }
    bank->start = start;
    bank->size = size;
    if (start_bank(bank, start, size, TAGHEAP_MAX_REGION) == TAGHEAP_OK && bank != &main_bank)
        chain_first(bank);
}

/*@ requires working && bank == &main_bank && usable(HEAP) && can_extend(HEAP, size);
    ensures working && keeps_counts{Pre, Post} && all_kept{Pre, Post}; */
/*% requires changing && is_bank(bank) && sound(&bank->heap) && can_extend(&bank->heap, size);
    ensures changing && keeps_lock{Pre, Post} && keeps_banks{Pre, Post};
    ensures sbrk_bytes == \old(sbrk_bytes); */
INLINE void extend_bank(tagheap_bank *bank, size_t size)
{
    int32_t old_end = bank->heap.end; // NOLINT(*DeadStores): an option reads it
    //% ghost stands_apart(bank);
    (void)tagheap_grow(&bank->heap, (size_t)bank->heap.size + size);
    //% assert handles_sound;
    if (option_debug)
        fill_new_space(&bank->heap, old_end);
}

/* Takes what a block of `size` bytes lacks, beyond the units `reused`. False if sbrk gives nothing.
 * It may give too little, so the caller tries its request, and comes again if that fails. */
/*@ requires working && may_use_main_bank(named) && 0 < size && reused < MAX_UNITS;
    ensures working && faults == \old(faults) && all_kept{Pre, Post};
    ensures \result != 0 ? sbrk_bytes > \old(sbrk_bytes) : is_exhausted(size) && same_room{Pre, Post}; */
/*% requires changing && 0 < size && reused < MAX_UNITS;
    ensures changing && keeps_lock{Pre, Post} && keeps_banks{Pre, Post};
    ensures \result != 0 ==> sbrk_bytes > \old(sbrk_bytes);
    ensures stopped: is_stopped_alone{Pre} ==> \result == 0 && leaves_alone{Pre, Post}; */
OUT_OF_LINE bool grow_heap(tagheap_caller caller, const tagheap_bank *named, size_t size,
                           units reused)
{
    tagheap_bank *bank = newest_bank(); // NOLINT(*DeadStores): an option reads it
    if (!option_sbrk || size >= most_sbrk_bytes || !may_grow(bank, named))
        return false;
    const char *now = move_break(caller, 0);
    tagheap_span piece = take_piece(caller, now, bytes_lacking(&bank->heap, now, size, reused));
    if (piece.size == 0)
        return false;
    sbrk_bytes += piece.size;
    if (adjoins(&bank->heap, piece.start))
        extend_bank(bank, piece.size);
    else
        make_bank(piece.start, piece.size);
    return true;
}

/* The bytes of payload that sbrk's memory below `limit` would add. The live map takes a 65th. */
/*% requires banks_sound && locks == 1;
    assigns last_piece, last_asked, last_given, unavailable, stack_address; */
INLINE size_t room_to_grow(tagheap_caller caller, const void *limit)
{
    const tagheap_bank *bank = newest_bank();
    const char *now = option_sbrk && may_grow(bank, NULL) ? move_break(caller, 0) : NULL;
    if (is_refusal(now) || as_number(limit) < as_number(now))
        return 0;
    size_t gap = gap_to_stack(now);
    size_t bytes = lesser(distance(now, limit), gap > stack_margin ? gap - stack_margin : 0);
    bytes = lesser(bytes, most_sbrk_bytes - sbrk_bytes);
    size_t lost = bytes / (8 * UNIT_BYTES + 1) + 4 * UNIT_BYTES;
    if (!adjoins(&bank->heap, now))
        lost += handle_bytes + TAGHEAP_MIN_REGION;
    return bytes > lost ? bytes - lost : 0;
}
#endif

#endif
