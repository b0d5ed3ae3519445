/* The calls of the malloc family that ask about the heap, or would tune it. */
#ifndef TAGHEAP_API_MALLINFO_H
#define TAGHEAP_API_MALLINFO_H

#include "malloc.h"

/*% requires at_rest;
    assigns locks;
    ensures unlocked: at_rest;
    ensures inside: \result != 0 ==> in_a_bank(ptr, \result); */
EXPORT_TO_NEWLIB(_malloc_usable_size_r)
size_t _malloc_usable_size_r(tagheap_caller caller, void *ptr)
{
    return usable_size(caller, ptr);
}
MAY_BE_WRAPPED(_malloc_usable_size_r);

/*% requires at_rest;
    assigns locks;
    ensures unlocked: at_rest;
    ensures inside: \result != 0 ==> in_a_bank(ptr, \result); */
EXPORT(malloc_usable_size) size_t malloc_usable_size(void *ptr)
{
    return option_newlib && wrapper_of__malloc_usable_size_r != NULL
               ? __wrap__malloc_usable_size_r(this_thread(), ptr)
               : _malloc_usable_size_r(this_thread(), ptr);
}

#if defined(TAGHEAP_ON_NEWLIB) || defined(TAGHEAP_ON_PICOLIBC)
/* The bytes in use are those of the live blocks and their tags. The free ones are those that malloc
 * can have. The rest of the arena is bookkeeping, or is free in a reserved bank. */
/*% requires banks_sound;
    assigns \nothing; */
SMALL_FRAME INLINE struct mallinfo gather_mallinfo(void)
{
    tagheap_counters plain = plain_counters();
    tagheap_counters all = add_counters(plain, sum_counters(true));
    size_t arena = 0;
    //% ghost int64_t k = (int64_t)others;
    /*% loop invariant is_at(bank, k);
        loop assigns bank, k, arena;
        loop variant k; */
    for (const tagheap_bank *bank = &main_bank; bank != NULL;
         bank = next_bank(bank) /*% ghost (k--) */)
        arena = sum_of(arena, bank->heap.end != 0 ? (size_t)bank->heap.size : 0);
    size_t tags = TAG_BYTES * lesser(all.live_blocks, SIZE_MAX / TAG_BYTES);
    struct mallinfo info = {.arena = arena,
                            .ordblks = plain.free_blocks,
                            .usmblks = all.peak_used_bytes,
                            .uordblks = sum_of(all.used_bytes, tags),
                            .fordblks = plain.free_bytes};
    return info;
}

/* The C libraries' own malloc_stats prints the figures. newlib's reads them from these two. */
__attribute__((section(".bss.tagheap_mallinfo"))) struct mallinfo __malloc_current_mallinfo;
__attribute__((section(".bss.tagheap_mallinfo"))) unsigned long __malloc_max_total_mem;

/*% requires at_rest;
    ensures unlocked: at_rest; */
EXPORT_TO_NEWLIB(_mallinfo_r) struct mallinfo _mallinfo_r(tagheap_caller caller)
{
    start_if_needed(caller);
    lock_heap(caller);
    struct mallinfo info = gather_mallinfo();
    if (option_newlib) {
        __malloc_current_mallinfo = info;
        __malloc_max_total_mem = info.arena;
    }
    unlock_heap(caller);
    return info;
}
MAY_BE_WRAPPED(_mallinfo_r);

/*% requires at_rest;
    ensures unlocked: at_rest; */
EXPORT(mallinfo) struct mallinfo mallinfo(void)
{
    return option_newlib && wrapper_of__mallinfo_r != NULL ? __wrap__mallinfo_r(this_thread())
                                                           : _mallinfo_r(this_thread());
}

/*% requires at_rest;
    ensures unlocked: at_rest; */
EXPORT_TO_NEWLIB(__malloc_update_mallinfo) void __malloc_update_mallinfo(void)
{
    (void)_mallinfo_r(this_thread());
}

/* There is nothing to tune. Full newlib accepts its three thresholds, and a limit of 0 on mmap. */
/*% assigns \nothing; */
EXPORT_TO_NEWLIB(_mallopt_r) int _mallopt_r(tagheap_caller caller, int name, int value)
{
    (void)caller;
    return is_full_newlib() && ((name >= -3 && name <= -1) || (name == -4 && value == 0));
}

/*% assigns \nothing; */
EXPORT(mallopt) int mallopt(int name, int value)
{
    return _mallopt_r(this_thread(), name, value);
}

/* And there is nothing to give back. */
/*% assigns \nothing; */
EXPORT_TO_NEWLIB(_malloc_trim_r) int _malloc_trim_r(tagheap_caller caller, size_t padding)
{
    (void)caller, (void)padding;
    return 0;
}

/*% assigns \nothing; */
EXPORT(malloc_trim) int malloc_trim(size_t padding)
{
    return _malloc_trim_r(this_thread(), padding);
}
#endif

#endif
