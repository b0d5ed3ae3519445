/* The aligned calls of the malloc family. */
#ifndef TAGHEAP_API_MEMALIGN_H
#define TAGHEAP_API_MEMALIGN_H

#include "malloc.h"

enum { page_bytes = 4096 };

/* The first power of two that is not below `alignment`, or the last that there is. */
/*@ assigns \nothing;
    ensures is_alignment(\result) && (is_alignment(alignment) ==> \result == alignment); */
/*% assigns \nothing; */
INLINE size_t power_of_two_from(size_t alignment)
{
    if (is_power_of_two(alignment))
        return alignment;
    size_t power = 1;
    /*@ loop invariant 0 < power && is_alignment(power);
        loop assigns power;
        loop variant SIZE_MAX - power; */
    /*% loop invariant 0 < power <= SIZE_MAX;
        loop assigns power;
        loop variant SIZE_MAX - power; */
    while (power < alignment && power <= SIZE_MAX / 4 + 1)
        power *= 2;
    return power;
}

/* Only full newlib accepts an alignment that is no power of two. All take 0 for any. */
/*@ requires ready;
    ensures valid: ready;
    ensures effect: serves{Pre, Post}(\result, 1, size);
    ensures aligned: is_alignment(alignment) ==> is_aligned(\result, alignment);
    ensures policy: is_alignment(alignment) ==> fails_only_if_full{Pre, Post}(\result, alignment, size);
    ensures zeroed: option_zeroes != 0 ==> is_zeroed(\result); */
/*% requires at_rest;
    ensures unlocked: at_rest;
    ensures inside: in_a_running_bank(\result, size);
    ensures refused: refuses{Pre, Post}(\result); */
EXPORT_TO_NEWLIB(_memalign_r)
void *_memalign_r(tagheap_caller caller, size_t alignment, size_t size)
{
    size_t power = power_of_two_from(alignment);
    if (power != alignment && alignment != 0 && !is_full_newlib()) {
        (void)swap_errno(caller, EINVAL);
        return NULL;
    }
    void *ptr = zeroed_if_promised(caller, allocate(caller, NULL, power, size), 0);
    return with_owner(ptr, CALL_SITE);
}
MAY_BE_WRAPPED(_memalign_r);

/*@ requires ready;
    ensures valid: ready;
    ensures effect: serves{Pre, Post}(\result, 1, size);
    ensures aligned: is_alignment(alignment) ==> is_aligned(\result, alignment);
    ensures policy: is_alignment(alignment) ==> fails_only_if_full{Pre, Post}(\result, alignment, size);
    ensures zeroed: option_zeroes != 0 ==> is_zeroed(\result); */
/*% requires at_rest;
    ensures unlocked: at_rest;
    ensures inside: in_a_running_bank(\result, size);
    ensures refused: refuses{Pre, Post}(\result); */
OUT_OF_LINE void *memalign_by_name(tagheap_caller caller, size_t alignment, size_t size)
{
    return option_newlib && wrapper_of__memalign_r != NULL
               ? __wrap__memalign_r(caller, alignment, size)
               : _memalign_r(caller, alignment, size);
}

/*@ requires ready;
    ensures valid: ready;
    ensures effect: serves{Pre, Post}(\result, 1, size);
    ensures aligned: is_alignment(alignment) ==> is_aligned(\result, alignment);
    ensures policy: is_alignment(alignment) ==> fails_only_if_full{Pre, Post}(\result, alignment, size);
    ensures zeroed: option_zeroes != 0 ==> is_zeroed(\result); */
/*% requires at_rest;
    ensures unlocked: at_rest;
    ensures inside: in_a_running_bank(\result, size);
    ensures refused: refuses{Pre, Post}(\result); */
EXPORT(memalign) void *memalign(size_t alignment, size_t size)
{
    return with_owner(memalign_by_name(this_thread(), alignment, size), CALL_SITE);
}

/*@ requires ready;
    ensures valid: ready;
    ensures effect: serves{Pre, Post}(\result, 1, size);
    ensures aligned: is_alignment(alignment) ==> is_aligned(\result, alignment);
    ensures policy: is_alignment(alignment) ==> fails_only_if_full{Pre, Post}(\result, alignment, size);
    ensures zeroed: option_zeroes != 0 ==> is_zeroed(\result); */
/*% requires at_rest;
    ensures unlocked: at_rest;
    ensures inside: in_a_running_bank(\result, size);
    ensures refused: refuses{Pre, Post}(\result); */
EXPORT(aligned_alloc) void *aligned_alloc(size_t alignment, size_t size)
{
    return with_owner(memalign_by_name(this_thread(), alignment, size), CALL_SITE);
}

/*@ requires ready && result == result_slot && result != \null;
    ensures valid: ready;
    ensures effect: \result == 0 ? *result != \null && serves{Pre, Post}(*result, alignment, size)
                                 : serves{Pre, Post}(\null, alignment, size);
    ensures policy: is_alignment(alignment) && sizeof(void *) <= alignment ==>
      (\result == 0 ? chooses{Pre, Post}(*result, alignment, size)
                    : fails_only_if_full{Pre, Post}(\null, alignment, size)); */
/*% requires at_rest && result == result_slot && result != \null;
    ensures unlocked: at_rest;
    ensures inside: \result == 0 ==> in_a_running_bank(*result, size);
    ensures refused: is_barred{Pre} ==> \result != 0 && keeps_heap{Pre, Post}; */
EXPORT(posix_memalign) int posix_memalign(void **result, size_t alignment, size_t size)
{
    if (alignment < sizeof(void *) || !is_power_of_two(alignment))
        return EINVAL;
    int saved = swap_errno(this_thread(), 0);
    void *ptr = memalign_by_name(this_thread(), alignment, size);
    (void)swap_errno(this_thread(), saved);
    if (ptr == NULL)
        return ENOMEM;
    ptr = with_owner(ptr, CALL_SITE);
    *result = ptr;
    //@ ghost conclude_consistent(&main_bank.heap);
    return 0;
}

/*@ requires ready;
    ensures valid: ready;
    ensures effect: serves{Pre, Post}(\result, page_bytes, size);
    ensures policy: fails_only_if_full{Pre, Post}(\result, page_bytes, size);
    ensures zeroed: option_zeroes != 0 ==> is_zeroed(\result); */
/*% requires at_rest;
    ensures unlocked: at_rest;
    ensures inside: in_a_running_bank(\result, size);
    ensures refused: refuses{Pre, Post}(\result); */
EXPORT(valloc) void *valloc(size_t size)
{
    //@ ghost a_page_is_an_alignment();
    return with_owner(memalign_by_name(this_thread(), page_bytes, size), CALL_SITE);
}

/*@ assigns \nothing;
    ensures \result == in_whole_pages(size); */
/*% assigns \nothing;
    ensures LESSER(size, SIZE_MAX) <= \result; */
INLINE size_t whole_pages(size_t size)
{
    if (size > SIZE_MAX - page_bytes)
        return SIZE_MAX;
    return size != 0 ? (size + page_bytes - 1) / page_bytes * page_bytes : page_bytes;
}

/*@ requires ready;
    ensures valid: ready;
    ensures effect: serves{Pre, Post}(\result, page_bytes, in_whole_pages(size));
    ensures policy: fails_only_if_full{Pre, Post}(\result, page_bytes, in_whole_pages(size)); */
/*% requires at_rest;
    ensures unlocked: at_rest;
    ensures inside: in_a_running_bank(\result, LESSER(size, SIZE_MAX));
    ensures refused: refuses{Pre, Post}(\result); */
EXPORT(pvalloc) void *pvalloc(size_t size)
{
    return with_owner(valloc(whole_pages(size)), CALL_SITE);
}

#endif
