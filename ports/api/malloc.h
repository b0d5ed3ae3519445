/* malloc, free, calloc and realloc, with newlib's reentrant forms. */
#ifndef TAGHEAP_API_MALLOC_H
#define TAGHEAP_API_MALLOC_H

#include "../heap/alloc.h"
#include "../heap/free.h"
#include "../heap/resize.h"
#include "export.h"

/* Projects often compile with newlib's headers and link with newlib-nano. Only that has this. */
extern int _printf_common(void) __attribute__((weak));
static int (*const only_in_nano)(void) = _printf_common;

/*@ assigns \nothing;
    ensures \result != 0 <==> in_full_newlib; */
/*% assigns \nothing; */
INLINE bool is_full_newlib(void)
{
    return option_newlib && !option_nano && only_in_nano == NULL;
}

/* Under picolibc, the bytes that are new to the program are zero. */
/*@ requires ready && (ptr == \null || is_live(HEAP, ptr));
    assigns locks, main_bank.heap.words[0 .. REGION_WORDS(main_bank.heap.end) - 1];
    ensures valid: ready && \result == ptr;
    ensures option_zeroes != 0 && ptr != \null ? zeroes_from{Pre, Post}(ptr, kept) : all_kept{Pre, Post}; */
/*% requires at_rest;
    ensures unlocked: at_rest && keeps_regions{Pre, Post};
    ensures \result == ptr && (ptr == \null ==> leaves_alone{Pre, Post}); */
INLINE void *zeroed_if_promised(tagheap_caller caller, void *ptr, size_t kept)
{
    if (option_zeroes && ptr != NULL)
        (void)zero_from(caller, ptr, kept);
    return ptr;
}

/*@ requires ready;
    ensures valid: ready;
    ensures effect: serves{Pre, Post}(\result, 1, size);
    ensures policy: fails_only_if_full{Pre, Post}(\result, 1, size);
    ensures zeroed: option_zeroes != 0 ==> is_zeroed(\result); */
/*% requires at_rest;
    ensures unlocked: at_rest;
    ensures inside: in_a_running_bank(\result, size);
    ensures refused: refuses{Pre, Post}(\result); */
SMALL_FRAME STRONG_IN_NEWLIB(_malloc_r) void *_malloc_r(tagheap_caller caller, size_t size)
{
    return with_owner(zeroed_if_promised(caller, allocate(caller, NULL, 1, size), 0), CALL_SITE);
}
MAY_BE_WRAPPED(_malloc_r);

/*@ requires ready;
    ensures valid: ready;
    ensures effect: serves{Pre, Post}(\result, 1, size);
    ensures policy: fails_only_if_full{Pre, Post}(\result, 1, size);
    ensures zeroed: option_zeroes != 0 ==> is_zeroed(\result); */
/*% requires at_rest;
    ensures unlocked: at_rest;
    ensures inside: in_a_running_bank(\result, size);
    ensures refused: refuses{Pre, Post}(\result); */
SMALL_FRAME EXPORT(malloc) void *malloc(size_t size)
{
    tagheap_caller caller = this_thread();
    void *ptr = !option_newlib || wrapper_of__malloc_r == NULL
                    ? zeroed_if_promised(caller, allocate(caller, NULL, 1, size), 0)
                    : __wrap__malloc_r(caller, size);
    return with_owner(ptr, CALL_SITE);
}
MAY_BE_WRAPPED(malloc);

/*@ requires ready;
    ensures valid: ready;
    ensures effect: releases{Pre, Post}(ptr); */
/*% requires at_rest;
    ensures unlocked: at_rest;
    ensures refused: refuses_if_bad{Pre, Post}(ptr); */
STRONG_IN_NEWLIB(_free_r) void _free_r(tagheap_caller caller, void *ptr)
{
    deallocate(caller, ptr);
}
MAY_BE_WRAPPED(_free_r);

/*@ requires ready;
    ensures valid: ready;
    ensures effect: releases{Pre, Post}(ptr); */
/*% requires at_rest;
    ensures unlocked: at_rest;
    ensures refused: refuses_if_bad{Pre, Post}(ptr); */
EXPORT(free) void free(void *ptr)
{
    if (!option_newlib || wrapper_of__free_r == NULL)
        deallocate(this_thread(), ptr);
    else
        __wrap__free_r(this_thread(), ptr);
}
MAY_BE_WRAPPED(free);

/* malloc and free, by the names that the C library's own calloc and realloc use. */
/*@ requires ready;
    ensures valid: ready;
    ensures effect: serves{Pre, Post}(\result, 1, size);
    ensures policy: fails_only_if_full{Pre, Post}(\result, 1, size);
    ensures zeroed: option_zeroes != 0 ==> is_zeroed(\result); */
/*% requires at_rest;
    ensures unlocked: at_rest;
    ensures inside: in_a_running_bank(\result, size);
    ensures refused: refuses{Pre, Post}(\result); */
INLINE void *malloc_by_name(tagheap_caller caller, size_t size)
{
    if (option_newlib)
        return wrapper_of__malloc_r != NULL ? __wrap__malloc_r(caller, size)
                                            : _malloc_r(caller, size);
    return wrapper_of_malloc != NULL ? __wrap_malloc(size) : malloc(size);
}

/*@ requires ready;
    ensures valid: ready;
    ensures effect: releases{Pre, Post}(ptr); */
/*% requires at_rest;
    ensures unlocked: at_rest;
    ensures refused: refuses_if_bad{Pre, Post}(ptr); */
INLINE void free_by_name(tagheap_caller caller, void *ptr)
{
    if (option_newlib)
        wrapper_of__free_r != NULL ? __wrap__free_r(caller, ptr) : _free_r(caller, ptr);
    else
        wrapper_of_free != NULL ? __wrap_free(ptr) : free(ptr);
}

/* Trusted: it is for a block from the program's own malloc or wrapper, of which nothing is known. */
/*@ requires never_called: \false;
    assigns \nothing; */
/*% requires in_a_running_bank(ptr, size) && ptr != \null;
    assigns ((word *)ptr)[0 .. size / 4]; */
INLINE void zero_foreign_block(void *ptr, size_t size)
{
    __builtin_memset(ptr, 0, size);
}

/*@ requires ready;
    ensures valid: ready;
    ensures effect: serves{Pre, Post}(\result, 1, LESSER(count * size, SIZE_MAX));
    ensures policy: fails_only_if_full{Pre, Post}(\result, 1, LESSER(count * size, SIZE_MAX));
    ensures zeroed: is_zeroed(\result); */
/*% requires at_rest;
    ensures unlocked: at_rest;
    ensures inside: in_a_running_bank(\result, LESSER(count * size, SIZE_MAX));
    ensures refused: refuses{Pre, Post}(\result); */
EXPORT_TO_NEWLIB(_calloc_r) void *_calloc_r(tagheap_caller caller, size_t count, size_t size)
{
    size_t bytes = capped_product(count, size);
    void *ptr = malloc_by_name(caller, bytes);
    if (ptr != NULL && !zero_from(caller, ptr, 0))
        zero_foreign_block(ptr, bytes);
    return with_owner(ptr, CALL_SITE);
}
MAY_BE_WRAPPED(_calloc_r);

/*@ requires ready;
    ensures valid: ready;
    ensures effect: serves{Pre, Post}(\result, 1, LESSER(count * size, SIZE_MAX));
    ensures policy: fails_only_if_full{Pre, Post}(\result, 1, LESSER(count * size, SIZE_MAX));
    ensures zeroed: is_zeroed(\result); */
/*% requires at_rest;
    ensures unlocked: at_rest;
    ensures inside: in_a_running_bank(\result, LESSER(count * size, SIZE_MAX));
    ensures refused: refuses{Pre, Post}(\result); */
EXPORT(calloc) void *calloc(size_t count, size_t size)
{
    void *ptr = option_newlib && wrapper_of__calloc_r != NULL
                    ? __wrap__calloc_r(this_thread(), count, size)
                    : _calloc_r(this_thread(), count, size);
    return with_owner(ptr, CALL_SITE);
}

/* To 0 bytes, only full newlib keeps a block. */
/*@ requires ready;
    ensures valid: ready;
    ensures as_malloc: ptr == \null ==> serves{Pre, Post}(\result, 1, size) &&
      fails_only_if_full{Pre, Post}(\result, 1, size);
    ensures as_free: \old(frees_on_resize(ptr, size)) ==> \result == \null && releases{Pre, Post}(ptr);
    ensures effect: ptr != \null && !\old(frees_on_resize(ptr, size)) ==> resizes{Pre, Post}(ptr, \result, size);
    ensures policy: ptr != \null && !\old(frees_on_resize(ptr, size)) ==>
      resizes_by_policy{Pre, Post}(ptr, \result, size); */
/*% requires at_rest;
    ensures unlocked: at_rest;
    ensures inside: in_a_bank(\result, size);
    ensures refused: refuses_to_resize{Pre, Post}(ptr, \result); */
EXPORT_TO_NEWLIB(_realloc_r) void *_realloc_r(tagheap_caller caller, void *ptr, size_t size)
{
    if (ptr != NULL && size == 0 && !is_full_newlib()) {
        free_by_name(caller, ptr);
        return NULL;
    }
    if (ptr == NULL)
        return with_owner(malloc_by_name(caller, size), CALL_SITE);
    size_t kept = option_zeroes ? usable_size(caller, ptr) : 0;
    return with_owner(zeroed_if_promised(caller, reallocate(caller, ptr, size), kept), CALL_SITE);
}
MAY_BE_WRAPPED(_realloc_r);

/*@ requires ready;
    ensures valid: ready;
    ensures as_malloc: ptr == \null ==> serves{Pre, Post}(\result, 1, size) &&
      fails_only_if_full{Pre, Post}(\result, 1, size);
    ensures as_free: \old(frees_on_resize(ptr, size)) ==> \result == \null && releases{Pre, Post}(ptr);
    ensures effect: ptr != \null && !\old(frees_on_resize(ptr, size)) ==> resizes{Pre, Post}(ptr, \result, size);
    ensures policy: ptr != \null && !\old(frees_on_resize(ptr, size)) ==>
      resizes_by_policy{Pre, Post}(ptr, \result, size); */
/*% requires at_rest;
    ensures unlocked: at_rest;
    ensures inside: in_a_bank(\result, size);
    ensures refused: refuses_to_resize{Pre, Post}(ptr, \result); */
EXPORT(realloc) void *realloc(void *ptr, size_t size)
{
    void *result = option_newlib && wrapper_of__realloc_r != NULL
                       ? __wrap__realloc_r(this_thread(), ptr, size)
                       : _realloc_r(this_thread(), ptr, size);
    return with_owner(result, CALL_SITE);
}
MAY_BE_WRAPPED(realloc);

/* The C libraries' own frees a second time what a realloc to 0 bytes has freed. */
/*% requires at_rest;
    ensures unlocked: at_rest;
    ensures inside: in_a_bank(\result, size);
    ensures refused: refuses{Pre, Post}(\result); */
EXPORT_TO_NEWLIB(_reallocf_r) void *_reallocf_r(tagheap_caller caller, void *ptr, size_t size)
{
    bool frees = size == 0 && !is_full_newlib();
    void *result = option_newlib && wrapper_of__realloc_r != NULL
                       ? __wrap__realloc_r(caller, ptr, size)
                   : !option_newlib && wrapper_of_realloc != NULL ? __wrap_realloc(ptr, size)
                                                                  : _realloc_r(caller, ptr, size);
    if (result == NULL && ptr != NULL && !frees)
        free_by_name(caller, ptr);
    return with_owner(result, CALL_SITE);
}

/*% requires at_rest;
    ensures unlocked: at_rest;
    ensures inside: in_a_bank(\result, size);
    ensures refused: refuses{Pre, Post}(\result); */
EXPORT(reallocf) void *reallocf(void *ptr, size_t size)
{
    return with_owner(_reallocf_r(this_thread(), ptr, size), CALL_SITE);
}

/*@ requires ready;
    ensures valid: ready;
    ensures effect: releases{Pre, Post}(ptr); */
/*% requires at_rest;
    ensures unlocked: at_rest;
    ensures refused: refuses_if_bad{Pre, Post}(ptr); */
EXPORT_TO_NEWLIB(_cfree_r) void _cfree_r(tagheap_caller caller, void *ptr)
{
    free_by_name(caller, ptr);
}

/*@ requires ready;
    ensures valid: ready;
    ensures effect: releases{Pre, Post}(ptr); */
/*% requires at_rest;
    ensures unlocked: at_rest;
    ensures refused: refuses_if_bad{Pre, Post}(ptr); */
EXPORT(cfree) void cfree(void *ptr)
{
    _cfree_r(this_thread(), ptr);
}

#endif
