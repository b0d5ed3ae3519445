/* init, init_growable and grow. */
#include "test.h"

TEST_EACH_POLICY(every_size_near_the_minimum_at_every_misalignment)
{
    static _Alignas(32) uint8_t space[1024];
    for (size_t size = 0; size < TAGHEAP_MIN_REGION + 80; size++) {
        for (size_t skew = 0; skew < 32; skew++) {
            uint8_t *region = space + 32 + skew;
            size_t max_size = skew % 3 == 0 ? TAGHEAP_MAX_REGION : size;
            memset(space, 0xEE, sizeof space);
            tagheap heap;
            tagheap_status status = tagheap_init_growable(&heap, region, size, max_size, policy);
            uint8_t *byte = tagheap_alloc(&heap, 1);
            if (size < TAGHEAP_MIN_REGION) {
                CHECK(status == TAGHEAP_TOO_SMALL && byte == NULL);
                CHECK(holds_only(region, size, 0xEE));
            } else {
                CHECK(status == TAGHEAP_OK && byte > region && byte < region + size);
                CHECK((uintptr_t)byte % TAGHEAP_ALIGNMENT == 0);
                CHECK_HEAP(&heap);
            }
            CHECK(holds_only(space, 32 + skew, 0xEE) && holds_only(region + size, 64, 0xEE));
        }
    }
}

TEST(the_smallest_growable_heap_fits_at_every_misalignment)
{
    static _Alignas(16) uint8_t space[TAGHEAP_MIN_REGION + 16];
    for (size_t skew = 0; skew < 16; skew++) {
        tagheap heap;
        tagheap_init_growable(&heap, space + skew, TAGHEAP_MIN_REGION, TAGHEAP_MAX_REGION, policy);
        CHECK(tagheap_alloc(&heap, 1) != NULL);
    }
}

TEST(a_refused_init_disables_a_working_handle)
{
    tagheap *heap = fresh_heap(4096, policy);
    uint8_t *data = filled(heap, 64, 7);
    CHECK(tagheap_init(heap, data, (size_t)TAGHEAP_MAX_REGION + 1, policy) == TAGHEAP_TOO_LARGE);
    CHECK(tagheap_init(heap, data, SIZE_MAX, policy) == TAGHEAP_TOO_LARGE);
    CHECK(tagheap_init(heap, data, 4096, (tagheap_policy)-1) == TAGHEAP_BAD_POLICY);
    CHECK(tagheap_init(heap, NULL, 4096, policy) == TAGHEAP_NULL_ARGUMENT);
    CHECK(holds_only(data, 64, 7) && tagheap_alloc(heap, 1) == NULL);
    CHECK(tagheap_free(heap, data) == TAGHEAP_OUTSIDE && tagheap_free(heap, NULL) == TAGHEAP_OK);
    CHECK(tagheap_check(heap, NULL) == TAGHEAP_NOT_INITIALISED);
}

TEST(a_page_holds_as_many_small_blocks_as_documented)
{
    tagheap *heap = fresh_heap(4096, policy);
    int count = 0;
    while (tagheap_alloc(heap, 16) != NULL)
        count++;
    CHECK(count == (TAGHEAP_ALIGNMENT == 8 ? 160 : 121));
}

#if SIZE_MAX > UINT32_MAX
TEST_EACH_POLICY(the_largest_region)
{
    tagheap *heap = fresh_heap(TAGHEAP_MAX_REGION, policy);
    size_t largest = tagheap_get_stats(heap).largest_free;
    CHECK(largest > TAGHEAP_MAX_REGION - TAGHEAP_MAX_REGION / (8 * TAGHEAP_ALIGNMENT) - 512);
    CHECK(tagheap_alloc(heap, largest + 1) == NULL);
    uint8_t *most = tagheap_alloc(heap, largest - 64);
    uint8_t *last = filled(heap, 56, 9);
    CHECK(last == most + largest - 56 && tagheap_usable_size(heap, most) == largest - 64);
    CHECK(tagheap_get_stats(heap).peak_used_bytes == largest - 8);
    CHECK(tagheap_free(heap, most) == TAGHEAP_OK && tagheap_free(heap, last) == TAGHEAP_OK);
    CHECK(tagheap_get_stats(heap).largest_free == largest);
    CHECK_HEAP(heap);
}

/* Everything past the current size is unmapped, so a touch would crash. */
TEST_EACH_POLICY(a_growable_heap_touches_only_its_current_size)
{
    uint8_t *region = guarded_region(TAGHEAP_MAX_REGION, 65536);
    tagheap heap;
    CHECK(tagheap_init_growable(&heap, region, 65536, TAGHEAP_MAX_REGION, policy) == TAGHEAP_OK);
    uint8_t *data = filled(&heap, 60000, 3);
    for (size_t size = 131072; size <= (size_t)1 << 28; size *= 2) {
        CHECK(tagheap_realloc(&heap, data, size * 3 / 4) == NULL);
        open_region(region, size);
        CHECK(tagheap_grow(&heap, size) == TAGHEAP_OK);
        CHECK(tagheap_realloc(&heap, data, size * 3 / 4) == data);
    }
    CHECK(holds_only(data, 60000, 3));
    CHECK_HEAP(&heap);
}
#endif

TEST_EACH_POLICY(growing_a_byte_at_a_time_loses_nothing)
{
    tagheap heap;
    tagheap_init_growable(&heap, guarded_region(4096, 4096), 512, 4096, policy);
    size_t size = tagheap_get_stats(&heap).largest_free;
    uint8_t *data = filled(&heap, size, 5);
    for (size_t new_size = 512; new_size <= 4096; new_size++) {
        CHECK(tagheap_grow(&heap, new_size) == TAGHEAP_OK);
        CHECK(tagheap_get_stats(&heap).capacity == new_size);
        CHECK(tagheap_get_stats(&heap).free_blocks <= 1);
        CHECK_HEAP(&heap);
    }
    CHECK(tagheap_grow(&heap, 4095) == TAGHEAP_TOO_SMALL);
    CHECK(tagheap_grow(&heap, 4097) == TAGHEAP_TOO_LARGE);
    CHECK(holds_only(data, size, 5) && tagheap_free(&heap, data) == TAGHEAP_OK);
    CHECK(tagheap_get_stats(&heap).largest_free + 8 >=
          tagheap_get_stats(fresh_heap(4096, policy)).largest_free);
}

TEST(a_handle_that_shares_one_byte_with_its_region_is_refused)
{
    static struct {
        uint8_t below[1024];
        tagheap heap;
        uint8_t above[1024];
    } space;
    for (size_t start = 0; start <= sizeof space - 512; start++) {
        bool shared = start + 512 > sizeof space.below && start < sizeof space - sizeof space.above;
        memset(&space, 0xEE, sizeof space);
        CHECK(tagheap_init(&space.heap, (uint8_t *)&space + start, 512, policy) ==
              (shared ? TAGHEAP_HANDLE_INSIDE : TAGHEAP_OK));
        CHECK(tagheap_health(&space.heap) == (shared ? TAGHEAP_NOT_INITIALISED : TAGHEAP_OK));
        CHECK(!shared ||
              (holds_only(space.below, 1024, 0xEE) && holds_only(space.above, 1024, 0xEE)));
    }
    CHECK(tagheap_init_growable(&space.heap, &space, 512, sizeof space, policy) == TAGHEAP_OK);
    CHECK(tagheap_grow(&space.heap, 1025) == TAGHEAP_HANDLE_INSIDE);
    CHECK(tagheap_grow(&space.heap, 1024) == TAGHEAP_OK);
    CHECK_HEAP(&space.heap);
}

TEST(the_handle_takes_at_most_64_bytes_on_a_32_bit_target)
{
    CHECK(sizeof(tagheap) <= (sizeof(size_t) == 4 ? 64 : 72));
}
