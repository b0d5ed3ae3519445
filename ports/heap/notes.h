/* Telling the recorder, the kernel's trace macros and the program's hook of a call. */
#ifndef TAGHEAP_HEAP_NOTES_H
#define TAGHEAP_HEAP_NOTES_H

#include "banks.h"

/* In tagheap_recorder.c. */
void tagheap_record_alloc(const void *result, size_t alignment, size_t size);
void tagheap_record_realloc(const void *old, const void *result, size_t size);
void tagheap_record_free(const void *ptr);
/* A program may have a recorder of its own, written before there was this. */
void tagheap_record_build(size_t lead, size_t tail, size_t moves_at) __attribute__((weak));
static void (*const build_recorder)(size_t, size_t, size_t) = tagheap_record_build;

extern bool TAGHEAP_OWN(out_of_memory)(size_t size, size_t alignment) __attribute__((weak));
static bool (*const retry_hook)(size_t, size_t) = TAGHEAP_OWN(out_of_memory);

/* With its tags, as a trace macro is given it. It is pure, so it goes if the macro is empty. */
/*@ requires in_order;
    assigns \nothing; */
/*% requires banks_sound;
    assigns \nothing; */
OUT_OF_LINE __attribute__((pure)) size_t traced_size(const void *ptr)
{
    size_t size = block_size(&bank_of(ptr)->heap, ptr);
    return size != 0 ? size + TAG_BYTES : 0;
}

/* What a replay must know, if this build asks the library for other than the program asks of it. */
/*@ requires option_debug == 0;
    assigns \nothing; */
/*% assigns \nothing; */
INLINE void note_build(void)
{
    if (option_moves && build_recorder != NULL)
        tagheap_record_build(option_debug ? least_lead() : 0, option_debug ? least_tail() : 0,
                             option_alignment);
}

/*@ requires in_order;
    assigns \nothing; */
/*% requires banks_sound;
    assigns \nothing; */
INLINE void note_alloc(void *ptr, size_t alignment, size_t size)
{
    if (option_record) {
        note_build();
        tagheap_record_alloc(ptr, alignment, size);
    }
    trace_alloc(ptr, traced_size(ptr), size);
}

/*@ assigns \nothing; */
/*% assigns \nothing; */
INLINE void note_free(void *ptr, size_t traced)
{
    if (option_record)
        tagheap_record_free(ptr);
    trace_free(ptr, traced);
}

/*@ requires in_order;
    assigns \nothing; */
/*% requires banks_sound;
    assigns \nothing; */
INLINE void note_realloc(void *ptr, size_t traced, void *result, size_t size)
{
    if (option_record)
        tagheap_record_realloc(ptr, result, size);
    if (result != NULL) {
        trace_free(ptr, traced);
        trace_alloc(result, traced_size(result), size);
    }
}

/* Whether the program wants another try at a request that found no room. */
/*@ requires retry_hook == \null;
    assigns \nothing;
    ensures \result == 0; */
/*% requires outside_the_lock: at_rest;
    ensures at_rest && (\result != 0 ==> patience < \old(patience) && \old(retry_hook) != \null);
    ensures leaves_alone{Pre, Post}; */
INLINE bool wants_retry(size_t alignment, size_t size)
{
    alignment = alignment > TAGHEAP_ALIGNMENT ? alignment : TAGHEAP_ALIGNMENT;
    return retry_hook != NULL && TAGHEAP_OWN(out_of_memory)(size, alignment);
}

#endif
