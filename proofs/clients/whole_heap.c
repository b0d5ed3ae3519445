/* Clients, proved from the contracts alone: no space is lost, hidden or miscounted. */
#include "../../src/tagheap.h"

/*@ ghost
  /@ requires intact(heap) && \forall integer b; IN_RANGE(b) ==> live[b] == 0;
     assigns \nothing;
     ensures one_free_block(heap); @/
  void nothing_live_is_one_block(const tagheap *heap) {
    /@ assert owner[heap->first] == heap->first; @/
    next_block_starts(heap->first, heap->end, heap->first);
  }
*/

/*@ requires intact(heap) && (last == \null || is_live(heap, last));
    requires \forall integer b; IN_RANGE(b) && live[b] != 0 ==>
      last != \null && b == block_at(heap, last);
    assigns HEAP_STATE;
    ensures intact(heap);
    ensures \forall integer b; IN_RANGE(b) ==> live[b] == 0; */
static void free_the_last(tagheap *heap, void *last)
{
    tagheap_free(heap, last);
}

/*@ requires intact(heap) && one_free_block(heap);
    assigns HEAP_STATE;
    ensures intact(heap) && one_free_block(heap); */
void free_everything(tagheap *heap, size_t size)
{
    void *first = tagheap_alloc(heap, size);
    if (first == NULL)
        return;
    void *second = tagheap_alloc(heap, size);
    //@ assert is_live(heap, first);
    //@ assert second != \null ==> block_at(heap, first) != block_at(heap, second);
    /*@ assert \forall integer b; IS_LIVE(b) ==>
          b == block_at(heap, first) || (second != \null && b == block_at(heap, second)); */
    tagheap_free(heap, first);
    //@ assert second != \null ==> is_live(heap, second);
    free_the_last(heap, second);
    //@ ghost nothing_live_is_one_block(heap);
}

/*@ requires intact(heap);
    assigns HEAP_STATE;
    ensures \result != 0; */
bool largest_free_is_exact(tagheap *heap)
{
    size_t largest = tagheap_get_stats(heap).largest_free;
    if (largest == 0)
        return true;
    //@ assert largest < TAGHEAP_MAX_REGION;
    //@ ghost classes_ascend((largest + TAG_BYTES) / UNIT_BYTES);
    void *too_much = tagheap_alloc(heap, largest + 1);
    //@ assert one_byte_more_fails: too_much == \null;
    (void)too_much;
    //@ assert \forall integer k; 0 <= k < heap->classes ==> head[k] == \at(head[k], Pre);
    //@ assert \forall integer c; IS_FREE(c) ==> bin[c] == \at(bin[c], Pre);
    //@ assert is_largest_request(heap, largest);
    return tagheap_alloc(heap, largest) != NULL;
}

/* Under any policy, bounded fit included, a free block of twice the size is enough. */
/*@ requires intact(heap) && size != 0;
    requires \exists integer c; IS_FREE(c) && spare[c] >= 2 * units_for(size);
    assigns HEAP_STATE;
    ensures \result != \null; */
void *twice_the_size_is_enough(tagheap *heap, size_t size)
{
    return tagheap_alloc(heap, size);
}

/* A walk ends, and meets each live block exactly once. */
/*@ requires intact(heap) && is_outside(heap, cursor) && cursor->data == \null;
    assigns *cursor;
    ensures \result == heap->live_blocks; */
size_t count_live_blocks(const tagheap *heap, tagheap_block *cursor)
{
    size_t count = 0;
    //@ ghost units at = 0;
    //@ ghost skip_live(0, 1);
    /*@ loop invariant intact(heap) && can_walk(heap, cursor);
        loop invariant at == position(heap, cursor) < heap->end;
        loop invariant count == live_count[at + 1] <= at;
        loop assigns count, at, *cursor;
        loop variant heap->end - at; */
    while (tagheap_next_block(heap, cursor)) {
        /*@ ghost units reached = at + 1;
            /@ loop invariant at < reached <= position(heap, cursor);
               loop assigns reached;
               loop variant position(heap, cursor) - reached; @/
            while (span[reached] == 0) reached++; */
        //@ assert reached == position(heap, cursor);
        //@ ghost skip_live(at + 1, reached);
        //@ assert follows(reached, reached + 1);
        count += tagheap_check_pointer(heap, cursor->data) == TAGHEAP_OK ? 1 : 0;
        //@ ghost at = reached;
    }
    //@ ghost skip_live(at + 1, MAX_UNITS);
    return count;
}
