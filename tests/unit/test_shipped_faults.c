/* Faults that other allocators have shipped. The one about aliasing is in library_test.sh. */
#include "test.h"

static void expect_too_large(tagheap *heap, uint8_t *old, size_t size)
{
    CHECK(tagheap_alloc(heap, size) == NULL && tagheap_calloc(heap, 1, size) == NULL);
    CHECK(tagheap_aligned_alloc(heap, 64, size) == NULL &&
          tagheap_realloc(heap, old, size) == NULL);
    CHECK(tagheap_usable_size(heap, old) == 104 && holds_only(old, 100, 1));
    CHECK_HEAP(heap);
}

TEST_EACH_POLICY(sizes_that_would_wrap_or_be_cut_to_32_bits)
{
    tagheap *heap = fresh_heap(4096, policy);
    uint8_t *old = filled(heap, 100, 1);
    for (size_t k = 0; k <= 128; k++) {
        expect_too_large(heap, old, SIZE_MAX - k);
        expect_too_large(heap, old, UINT32_MAX - k);
    }
    for (unsigned power = 31; power < 8 * sizeof(size_t); power++)
        expect_too_large(heap, old, ((size_t)1 << power) + 8);
}

TEST_EACH_POLICY(calloc_refuses_a_product_that_overflows_and_zeroes_otherwise)
{
    tagheap *heap = fresh_heap(4096, policy);
    CHECK(tagheap_calloc(heap, SIZE_MAX / 256 + 2, 256) == NULL);
    CHECK(tagheap_calloc(heap, 256, SIZE_MAX / 256 + 2) == NULL);
    CHECK(tagheap_calloc(heap, 0, 8) == NULL && tagheap_calloc(heap, 8, 0) == NULL);
    tagheap_free(heap, filled(heap, 3000, 0xFF));
    uint8_t *data = tagheap_calloc(heap, 33, 3);
    CHECK(data != NULL && holds_only(data, tagheap_usable_size(heap, data), 0));
}

TEST_EACH_POLICY(a_failed_realloc_keeps_its_block)
{
    tagheap *heap = fresh_heap(4096, policy);
    uint8_t *p = filled(heap, 100, 1);
    CHECK(tagheap_realloc(heap, p, 5000) == NULL && tagheap_realloc(heap, p, 4000) == NULL);
    uint8_t *q = filled(heap, 100, 2);
    CHECK(tagheap_check_pointer(heap, p) == TAGHEAP_OK && holds_only(p, 100, 1));
    CHECK(q >= p + 100 || p >= q + 100);
}

TEST_EACH_POLICY(shrinking_spares_the_neighbour)
{
    tagheap *heap = fresh_heap(4096, policy);
    uint8_t *p = filled(heap, 32, 1);
    uint8_t *q = filled(heap, 8, 2);
    CHECK(tagheap_free(heap, tagheap_realloc(heap, p, 1)) == TAGHEAP_OK);
    CHECK(tagheap_check_pointer(heap, q) == TAGHEAP_OK && holds_only(q, 8, 2));
    CHECK_HEAP(heap);
}

TEST_EACH_POLICY(moving_the_last_block_reads_only_its_payload)
{
    tagheap *heap = fresh_heap(65536, policy);
    uint8_t *first = filled(heap, 40000, 0);
    filled(heap, tagheap_get_stats(heap).largest_free - 64, 0);
    uint8_t *last = filled(heap, 56, 3);
    tagheap_free(heap, first);
    CHECK(tagheap_realloc(heap, last, 40000) == first && holds_only(first, 56, 3));
    CHECK(holds_only(first + 56, 40000 - 56, 0));
}

static tagheap *fragmented_heap(tagheap_policy policy)
{
    tagheap *heap = fresh_heap(8192, policy);
    uint8_t *holes[6];
    for (size_t i = 0; i < 6; i++) {
        holes[i] = filled(heap, 1100 + 32 * (i * 5 % 6), 0);
        filled(heap, 1, 0);
    }
    for (size_t i = 0; i < 6; i++)
        tagheap_free(heap, holes[i]);
    return heap;
}

TEST_EACH_POLICY(largest_free_is_exact)
{
    size_t largest = tagheap_get_stats(fragmented_heap(policy)).largest_free;
    CHECK(tagheap_alloc(fragmented_heap(policy), largest) != NULL);
    CHECK(tagheap_alloc(fragmented_heap(policy), largest + 1) == NULL);
}

TEST_EACH_POLICY(statistics_add_up_while_the_heap_fills)
{
    tagheap *heap = fragmented_heap(policy);
    tagheap_stats stats;
    do {
        stats = tagheap_get_stats(heap);
        CHECK(stats.used_bytes + stats.free_bytes + stats.overhead_bytes == 8192);
    } while (tagheap_alloc(heap, 1) != NULL);
    CHECK(stats.free_bytes == 0 && stats.free_blocks == 0);
    CHECK(stats.largest_free == 0 && stats.smallest_free == 0);
    CHECK(tagheap_get_stats(heap).failed_requests == 1);
    CHECK_HEAP(heap);
}

TEST_EACH_POLICY(a_second_free_of_a_merged_block)
{
    static uint8_t region[4096];
    static uint8_t before[4096];
    tagheap heap;
    tagheap_init(&heap, region, sizeof region, policy);
    uint8_t *a = filled(&heap, 40, 1);
    uint8_t *b = filled(&heap, 40, 2);
    filled(&heap, 40, 3);
    CHECK(tagheap_free(&heap, a) == TAGHEAP_OK && tagheap_free(&heap, b) == TAGHEAP_OK);
    memcpy(before, region, sizeof region);
    CHECK(tagheap_free(&heap, b) == TAGHEAP_NOT_LIVE && memcmp(before, region, sizeof region) == 0);
}
