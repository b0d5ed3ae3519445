/* A client, proved from the contracts alone: the program and the heap do not disturb each other. */
#include "../../src/tagheap.h"

/* Any value, at any word of any payload: so no series of writes to payloads breaks the heap. */
/*@ requires intact(heap) && hands_out(heap, payload, 4 * index + 4);
    assigns REGION;
    ensures intact: intact(heap);
    ensures written: heap->words[PAYLOAD(block_at(heap, payload)) + index] == value;
    ensures others: payloads_kept{Pre, Post}(heap->words, block_at(heap, payload)); */
void write_word(tagheap *heap, void *payload, size_t index, uint32_t value)
{
    (void)heap;
    ((uint32_t *)payload)[index] = value;
    //@ ghost conclude_consistent(heap);
}

/* A value survives the freeing of any other pointer, good or bad. */
/*@ requires intact(heap);
    assigns HEAP_STATE;
    ensures \result == value; */
uint32_t survive_a_free(tagheap *heap, uint32_t value, void *other)
{
    void *cell = tagheap_alloc(heap, sizeof value);
    if (cell == NULL || (uintptr_t)cell == (uintptr_t)other)
        return value;
    //@ assert at_or_after(block_at(heap, cell), PAYLOAD(block_at(heap, cell)));
    write_word(heap, cell, 0, value);
    tagheap_free(heap, other);
    //@ assert survives: is_live(heap, cell) && *(uint32_t *)cell == value;
    return *(uint32_t *)cell;
}

/* A value survives a realloc of its own block, whether that moves it or fails. */
/*@ requires intact(heap) && hands_out(heap, cell, 4);
    assigns HEAP_STATE;
    ensures \result == \old(heap->words[PAYLOAD(block_at(heap, cell))]); */
uint32_t survive_a_realloc(tagheap *heap, void *cell, size_t size)
{
    //@ assert at_or_after(block_at(heap, cell), PAYLOAD(block_at(heap, cell)));
    //@ assert live[block_at(heap, cell)] >= MIN_UNITS;
    void *moved = tagheap_realloc(heap, cell, size);
    if (moved == NULL)
        return *(uint32_t *)cell;
    //@ assert at_or_after(block_at(heap, moved), PAYLOAD(block_at(heap, moved)));
    //@ assert live[block_at(heap, moved)] >= MIN_UNITS;
    return *(uint32_t *)moved;
}

/* A value, and what is known of its block, survive a run of the checker. */
/*@ requires intact(heap) && hands_out(heap, cell, 4);
    assigns model_is_given, BLOCK_MODEL, LIST_MODEL, PENDING;
    ensures intact(heap) && hands_out(heap, cell, 4);
    ensures \result == \old(heap->words[PAYLOAD(block_at(heap, cell))]); */
uint32_t survive_a_check(const tagheap *heap, void *cell)
{
    //@ assert at_or_after(block_at(heap, cell), PAYLOAD(block_at(heap, cell)));
    //@ assert live[block_at(heap, cell)] >= MIN_UNITS;
    //@ ghost model_is_given = 1;
    tagheap_status status = tagheap_check(heap, NULL);
    //@ assert status == TAGHEAP_OK;
    (void)status;
    return *(uint32_t *)cell;
}
