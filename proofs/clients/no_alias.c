/* A client, proved from the contracts alone: allocations never share a byte. */
#include "../../src/tagheap.h"

/*@ requires intact(heap);
    assigns HEAP_STATE;
    ensures intact(heap); */
void allocate_two(tagheap *heap, size_t first_size, size_t second_size)
{
    void *first = tagheap_alloc(heap, first_size);
    void *second = tagheap_alloc(heap, second_size);
    if (first == NULL || second == NULL)
        return;
    //@ assert still_live: is_live(heap, first) && usable_bytes(heap, first) >= first_size;
    /*@ assert apart: address(first) + first_size <= address(second) ||
          address(second) + second_size <= address(first); */
    /*@ assert above_the_list_heads:
          address(second) > address(heap->words) + 4 * (HEADS + heap->classes); */
    /*@ assert below_the_live_map:
          address(second) + second_size < address(heap->words) + 4 * LIVE_MAP(heap->end); */
}
