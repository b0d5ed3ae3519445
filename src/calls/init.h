/* Starting a heap, asking how it is, and finishing with it. */
#ifndef TAGHEAP_CALLS_INIT_H
#define TAGHEAP_CALLS_INIT_H

#include "../blocks/guarded.h"
#include "../region/moves.h"

/*@ requires heap != \null;
    assigns \nothing;
    ensures init_gives(heap, region, size, max_size, policy, \result); */
INLINE tagheap_status judge_region(const tagheap *heap, const void *region, size_t size,
                                   size_t max_size, tagheap_policy policy)
{
    if (region == NULL)
        return TAGHEAP_NULL_ARGUMENT;
    if (size < TAGHEAP_MIN_REGION)
        return TAGHEAP_TOO_SMALL;
    if (size > max_size || max_size > TAGHEAP_MAX_REGION)
        return TAGHEAP_TOO_LARGE;
    if (!has_policy((unsigned)policy))
        return TAGHEAP_BAD_POLICY;
    return overlaps_handle(heap, region, size) ? TAGHEAP_HANDLE_INSIDE : TAGHEAP_OK;
}

/* Leaves no block at all: one hole between the fences. */
/*@ requires described(heap) && running(heap) && counts_nothing(heap);
    assigns REGION, BLOCK_MODEL, LIST_MODEL;
    ensures consistent: consistent(heap);
    ensures hole_start == heap->first && hole_end == heap->end && held_size == 0;
    ensures \forall integer b; IN_RANGE(b) ==> live[b] == 0 && spare[b] == 0;
    ensures behind_by(heap, 0, 0, 0); */
INLINE void clear(const tagheap *heap)
{
    units end = end_of(heap);
    zero_around(heap->words, HEADER(first_of(heap)), HEADER(end), REGION_WORDS(end));
    POISON_WORDS(heap, 0, REGION_WORDS(end_of(heap)));
    REMEMBER_POISON(heap, REGION_WORDS(end_of(heap)));
    //@ ghost clear_blocks(heap->first, heap->end);
    //@ ghost clear_lists(heap->policy == TAGHEAP_FIRST_FIT);
    //@ ghost conclude_consistent(heap);
}

/*@ requires heap == \null || \valid(heap);
    requires memory_exists: init_gives(heap, region, size, max_size, policy, TAGHEAP_OK) ==>
      is_memory(region, size);
    assigns *heap, words_of(region)[0 .. words_in(region, size) - 1], BLOCK_MODEL, LIST_MODEL;
    ensures valid: valid_heap(heap);
    ensures status: init_gives(heap, region, size, max_size, policy, \result);
    ensures ready: \result == TAGHEAP_OK ==> usable(heap) && one_free_block(heap) &&
      laid_out(heap, region, size, max_size, policy) && no_history(heap);
    ensures refused: \result != TAGHEAP_OK ==> unusable(heap) &&
      \forall word *p; \separated(p, heap) ==> *p == \old(*p); */
PUBLIC tagheap_status tagheap_init_growable(tagheap *heap, void *region, size_t size,
                                            size_t max_size, tagheap_policy policy)
{
    if (heap == NULL)
        return TAGHEAP_NULL_ARGUMENT;
    tagheap_status status = judge_region(heap, region, size, max_size, policy);
    if (status != TAGHEAP_OK) {
        heap->end = 0;
        heap->running = 0;
        return status;
    }
    REPLACE_POISON(region, size);
    describe(heap, region, size, max_size, policy);
    clear(heap);
    units space = end_of(heap) - first_of(heap);
    (void)enlist(heap, first_of(heap), first_of(heap), space);
    heap->free_words = usable_words(space);
    heap->least_free_words = heap->free_words;
    //@ ghost conclude_consistent(heap);
    return TAGHEAP_OK;
}

/*@ requires heap == \null || \valid(heap);
    requires memory_exists: init_gives(heap, region, size, size, policy, TAGHEAP_OK) ==>
      is_memory(region, size);
    assigns *heap, words_of(region)[0 .. words_in(region, size) - 1], BLOCK_MODEL, LIST_MODEL;
    ensures valid: valid_heap(heap);
    ensures status: init_gives(heap, region, size, size, policy, \result);
    ensures ready: \result == TAGHEAP_OK ==> usable(heap) && one_free_block(heap) &&
      laid_out(heap, region, size, size, policy) && no_history(heap);
    ensures refused: \result != TAGHEAP_OK ==> unusable(heap) &&
      \forall word *p; \separated(p, heap) ==> *p == \old(*p); */
PUBLIC tagheap_status tagheap_init(tagheap *heap, void *region, size_t size, tagheap_policy policy)
{
    return tagheap_init_growable(heap, region, size, size, policy);
}

/*@ requires any_bytes: unusable(heap) || described(heap);
    assigns \nothing;
    ensures running(heap) ? \result == TAGHEAP_OK :
      usable(heap) ? \result == TAGHEAP_DAMAGED : \result == TAGHEAP_NOT_INITIALISED; */
PUBLIC tagheap_status tagheap_health(const tagheap *heap)
{
    if (is_running(heap))
        return TAGHEAP_OK;
    return is_usable(heap) ? TAGHEAP_DAMAGED : TAGHEAP_NOT_INITIALISED;
}

/*@ requires any_bytes: unusable(heap) || described(heap);
    assigns \nothing; */
PUBLIC void tagheap_unpoison(const tagheap *heap)
{
    if (is_usable(heap)) {
        UNPOISON_WORDS(heap, 0, REGION_WORDS(end_of(heap)));
        REMEMBER_POISON(heap, 0);
    }
}

#if defined(__ELF__) && !defined(TAGHEAP_EMBEDDED)
/* The header gives these two a symbol that names the alignment. Callers in other languages, which
 * do not read it, get the plain symbol. */
extern __typeof__(tagheap_init) tagheap_init_plain __asm__(TAGHEAP_QUOTED(tagheap_init))
    __attribute__((alias(TAGHEAP_SYMBOL(tagheap_init))));
extern __typeof__(tagheap_init_growable)
    tagheap_init_growable_plain __asm__(TAGHEAP_QUOTED(tagheap_init_growable))
        __attribute__((alias(TAGHEAP_SYMBOL(tagheap_init_growable))));
#endif

#endif
