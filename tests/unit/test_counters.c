/* tagheap_get_counters and tagheap_reset_peaks. */
#include "test.h"

TEST_EACH_POLICY(counters_follow_the_calls_and_not_the_steps_within_one)
{
    tagheap *heap = fresh_heap(4096, policy);
    size_t all = tagheap_get_counters(heap).free_bytes;
    CHECK(tagheap_get_counters(heap).least_free_bytes == all);
    uint8_t *data = filled(heap, 504, 0);
    uint8_t *other = tagheap_realloc(heap, NULL, 24);
    data = tagheap_realloc(heap, data, 1016);
    CHECK(tagheap_alloc(heap, 4096) == NULL && tagheap_free(heap, data) == TAGHEAP_OK);
    CHECK(tagheap_free(heap, data) != TAGHEAP_OK && tagheap_free(heap, NULL) == TAGHEAP_OK);

    tagheap_counters counters = tagheap_get_counters(heap);
    CHECK(counters.used_bytes == 24 && counters.free_bytes == all - 40);
    CHECK(counters.peak_used_bytes == 1040 && counters.least_free_bytes == all - 1064);
    CHECK(counters.live_blocks == 1 && counters.free_blocks == 2);
    CHECK(counters.allocations == 2 && counters.frees == 1 && counters.failed_requests == 1);

    tagheap_reset_peaks(heap);
    tagheap_free(heap, other);
    counters = tagheap_get_counters(heap);
    CHECK(counters.peak_used_bytes == 24 && counters.least_free_bytes == all - 40);
    CHECK(counters.allocations == 2 && counters.failed_requests == 1);
    CHECK_HEAP(heap);
}

TEST(counters_read_only_the_handle)
{
    uint8_t *region = guarded_region(65536, 65536);
    tagheap heap;
    tagheap_init(&heap, region, 65536, policy);
    filled(&heap, 24, 0);
    close_region(region, 65536);
    tagheap_reset_peaks(&heap);
    CHECK(tagheap_get_counters(&heap).used_bytes == 24 && tagheap_health(&heap) == TAGHEAP_OK);
}

TEST(what_each_count_does_at_its_limit)
{
    tagheap *heap = fresh_heap(4096, policy);
    heap->allocations = INT32_MAX;
    tagheap_free(heap, filled(heap, 8, 0));
    CHECK(tagheap_get_counters(heap).allocations == 0x80000000u);
    heap->allocations = -1;
    filled(heap, 8, 0);
    CHECK(tagheap_get_counters(heap).allocations == 0);
    CHECK(tagheap_get_counters(heap).frees == UINT32_MAX);
    heap->failed = PTRDIFF_MAX;
    CHECK(tagheap_alloc(heap, 4096) == NULL);
    CHECK(tagheap_get_counters(heap).failed_requests == PTRDIFF_MAX);
    CHECK_HEAP(heap);
}
