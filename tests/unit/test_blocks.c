/* Placement, merging, resizing and walking, with the answers written out. */
#include "test.h"

TEST_EACH_POLICY(each_policy_takes_its_own_hole)
{
    tagheap *heap = fresh_heap(16384, policy);
    static const size_t sizes[] = {40, 2000, 1000, 5000, 1100};
    uint8_t *holes[5];
    for (int i = 0; i < 5; i++) {
        holes[i] = filled(heap, sizes[i], 0);
        filled(heap, 1, 0);
    }
    filled(heap, tagheap_get_stats(heap).largest_free, 0);
    for (int i = 0; i < 5; i++)
        tagheap_free(heap, holes[i]);
    static const int expected[] = {[TAGHEAP_FIRST_FIT] = 1,
                                   [TAGHEAP_BEST_FIT] = 2,
                                   [TAGHEAP_WORST_FIT] = 3,
                                   [TAGHEAP_SEGREGATED_FIT] = 2,
                                   [TAGHEAP_BOUNDED_FIT] = 2};
    CHECK(tagheap_alloc(heap, 900) == holes[expected[policy]]);
}

TEST(segregated_fit_searches_its_own_class_before_it_fails)
{
    tagheap *heap = fresh_heap(8192, TAGHEAP_SEGREGATED_FIT);
    uint8_t *larger = filled(heap, 1200, 0);
    filled(heap, 1, 0);
    uint8_t *smaller = filled(heap, 1100, 0);
    filled(heap, tagheap_get_stats(heap).largest_free, 0);
    tagheap_free(heap, larger);
    tagheap_free(heap, smaller);
    CHECK(tagheap_alloc(heap, 1200) == larger);
}

TEST(bounded_fit_sees_only_the_head_of_its_own_class)
{
    tagheap *heap = fresh_heap(8192, TAGHEAP_BOUNDED_FIT);
    uint8_t *larger = filled(heap, 1208, 0);
    filled(heap, 1, 0);
    uint8_t *smaller = filled(heap, 1112, 0);
    filled(heap, tagheap_get_stats(heap).largest_free, 0);
    tagheap_free(heap, larger);
    tagheap_free(heap, smaller);
    CHECK(tagheap_get_stats(heap).largest_free == 1112 && tagheap_alloc(heap, 1113) == NULL);
    CHECK(tagheap_alloc(heap, 1112) == smaller && tagheap_alloc(heap, 1208) == larger);
}

TEST_EACH_POLICY(aligned_realloc_stays_then_moves_then_slides_either_way)
{
    tagheap *heap = fresh_heap(8192, policy);
    uint8_t *data = memset(tagheap_aligned_alloc(heap, 1024, 56), 7, 56);
    CHECK(tagheap_aligned_realloc(heap, data, 1024, 2040) == data);
    CHECK(tagheap_aligned_realloc(heap, data, 1000, 8) == NULL);
    uint8_t *moved = tagheap_aligned_realloc(heap, data, 4096, 24);
    CHECK(moved == data + 3072 && holds_only(moved, 24, 7));

    heap = fresh_heap(4096, policy);
    data = filled(heap, tagheap_get_stats(heap).largest_free, 9);
    uint8_t *up = tagheap_aligned_realloc(heap, data, 1024, 3000);
    CHECK(up > data && (uintptr_t)up % 1024 == 0 && holds_only(up, 3000, 9));
    uint8_t *down = tagheap_aligned_realloc(heap, up, 512, 3400);
    CHECK(down == up - 512 && holds_only(down, 3000, 9));
    CHECK(tagheap_aligned_realloc(heap, down, 2048, 3400) == NULL && holds_only(down, 3000, 9));
    CHECK(tagheap_get_counters(heap).allocations == 1 && tagheap_get_counters(heap).frees == 0);
    CHECK_HEAP(heap);
}

TEST_EACH_POLICY(all_four_merge_cases)
{
    for (int neighbours = 0; neighbours < 4; neighbours++) {
        tagheap *heap = fresh_heap(4096, policy);
        uint8_t *blocks[5];
        for (int i = 0; i < 5; i++)
            blocks[i] = filled(heap, 56, i);
        int before = neighbours & 1;
        int after = neighbours >> 1;
        tagheap_free(heap, before ? blocks[1] : NULL);
        tagheap_free(heap, after ? blocks[3] : NULL);
        CHECK(tagheap_free(heap, blocks[2]) == TAGHEAP_OK);

        tagheap_block merged = {.data = blocks[1 - before]};
        CHECK(tagheap_next_block(heap, &merged) && !merged.live);
        CHECK(merged.data == blocks[2 - before]);
        CHECK(merged.size == (size_t)(56 + 64 * (before + after)));
        CHECK(holds_only(blocks[0], 56, 0) && holds_only(blocks[4], 56, 4));
        CHECK_HEAP(heap);
    }
}

TEST_EACH_POLICY(bad_pointers_are_named_and_change_nothing)
{
    static uint8_t region[4096];
    static uint8_t before[4096];
    tagheap heap;
    tagheap_init(&heap, region, sizeof region, policy);
    uint8_t *freed = filled(&heap, 56, 1);
    uint8_t *live = filled(&heap, 200, 2);
    uint8_t *overrun = filled(&heap, 56, 3);
    uint8_t *foreign = filled(fresh_heap(4096, policy), 56, 4);
    memcpy(live + 28, overrun - 4, 64); /* a perfect likeness of a block, tags and all */
    tagheap_free(&heap, freed);
    overrun[56] ^= 0x40;

    memcpy(before, region, sizeof region);
    CHECK(tagheap_free(&heap, freed) == TAGHEAP_NOT_LIVE);
    for (size_t inside = 1; inside <= 200; inside++)
        CHECK(tagheap_free(&heap, live + inside) == TAGHEAP_NOT_LIVE);
    CHECK(tagheap_free(&heap, foreign) == TAGHEAP_OUTSIDE);
    CHECK(tagheap_free(&heap, region + sizeof region) == TAGHEAP_OUTSIDE);
    CHECK(tagheap_free(&heap, overrun) == TAGHEAP_OVERRUN);
    CHECK(tagheap_check_pointer(&heap, NULL) == TAGHEAP_OUTSIDE);
    CHECK(memcmp(before, region, sizeof region) == 0);
}

TEST_EACH_POLICY(an_overrun_footer_does_not_mislead_the_next_blocks_free)
{
    for (int byte = 0; byte < 256; byte++) {
        tagheap *heap = fresh_heap(4096, policy);
        uint8_t *overrun = filled(heap, 56, 0x41);
        uint8_t *next = filled(heap, 56, 2);
        uint8_t footer[4];
        memcpy(footer, overrun + 56, 4);
        memset(overrun + 56, byte, 4);
        CHECK(tagheap_free(heap, next) == TAGHEAP_OK && holds_only(overrun, 56, 0x41));
        memcpy(overrun + 56, footer, 4);
        CHECK_HEAP(heap);
    }
}

TEST_EACH_POLICY(realloc_stays_then_moves_then_slides)
{
    tagheap *heap = fresh_heap(4096, policy);
    uint8_t *start = filled(heap, 1000, 0);
    uint8_t *data = filled(heap, 1000, 7);
    CHECK(tagheap_realloc(heap, data, 1200) == data && tagheap_realloc(heap, data, 1000) == data);
    filled(heap, 1, 0);
    uint8_t *elsewhere = filled(heap, 1100, 0);
    filled(heap, tagheap_get_stats(heap).largest_free, 0);
    tagheap_free(heap, start);
    CHECK(tagheap_realloc(heap, data, 1900) == start && holds_only(start, 1000, 7));
    CHECK(tagheap_realloc(heap, start, 0) == start && tagheap_usable_size(heap, start) == 8);
    filled(heap, tagheap_get_stats(heap).largest_free, 0);
    tagheap_free(heap, elsewhere);
    CHECK(tagheap_realloc(heap, start, 500) == elsewhere && holds_only(elsewhere, 8, 7));
    CHECK(tagheap_get_stats(heap).failed_requests == 0);
    CHECK_HEAP(heap);
}

TEST_EACH_POLICY(aligned_alloc_gives_the_skipped_space_back)
{
    tagheap *heap = fresh_heap(1 << 17, policy);
    for (size_t alignment = 1; alignment <= 1 << 16; alignment *= 2) {
        uint8_t *data = tagheap_aligned_alloc(heap, alignment, 24);
        CHECK(data != NULL && (uintptr_t)data % alignment == 0);
        CHECK(tagheap_get_stats(heap).used_bytes == 24);
        CHECK(tagheap_free(heap, data) == TAGHEAP_OK && tagheap_get_stats(heap).free_blocks == 1);
        CHECK(tagheap_aligned_alloc(heap, 3 * alignment, 24) == NULL);
    }
    CHECK(tagheap_aligned_alloc(heap, 0, 24) == NULL);
    CHECK(tagheap_aligned_alloc(heap, SIZE_MAX / 2 + 1, 24) == NULL);
}

TEST_EACH_POLICY(a_walk_may_free_the_blocks_it_meets)
{
    tagheap *heap = fresh_heap(4096, policy);
    for (size_t i = 1; i <= 20; i++)
        filled(heap, 7 * i, 0xFF);
    int freed = 0;
    for (tagheap_block block = {0}; tagheap_next_block(heap, &block);)
        freed += block.live && tagheap_free(heap, block.data) == TAGHEAP_OK;
    CHECK(freed == 20 && tagheap_get_stats(heap).free_blocks == 1);
}

/* The pages that the walk has passed are closed, so going back to the start would crash. */
TEST(a_walk_that_frees_never_goes_back_over_the_heap)
{
    enum { SIZE = 1 << 19, PAGE = 1 << 16 };
    uint8_t *region = guarded_region(SIZE, SIZE);
    tagheap heap;
    tagheap_init(&heap, region, SIZE, policy);
    while (tagheap_alloc(&heap, 1000) != NULL) {}
    int passed = 0;
    int freed = 0;
    for (tagheap_block block = {0}; tagheap_next_block(&heap, &block);) {
        if ((uint8_t *)block.data < region + 3 * PAGE)
            continue;
        if (passed++ == 0)
            close_region(region + PAGE, PAGE);
        freed += block.live && tagheap_free(&heap, block.data) == TAGHEAP_OK;
    }
    open_region(region, SIZE);
    CHECK(freed > 300 && tagheap_get_stats(&heap).free_blocks == 1);
}

/* Long lists, freed in every direction, bring in the walk through memory. */
TEST(first_fit_keeps_long_lists_in_address_order)
{
    enum { COUNT = 600 };
    static const size_t strides[] = {1, 307, COUNT - 1};
    for (int order = 0; order < 3; order++) {
        tagheap *heap = fresh_heap(1 << 17, TAGHEAP_FIRST_FIT);
        uint8_t *blocks[COUNT];
        for (size_t i = 0; i < COUNT; i++) {
            blocks[i] = filled(heap, 24, 0);
            filled(heap, 8 + i % 3 * 32, 0);
        }
        for (size_t i = 0; i < COUNT; i++)
            CHECK(tagheap_free(heap, blocks[i * strides[order] % COUNT]) == TAGHEAP_OK);
        CHECK_HEAP(heap);
        for (size_t i = 0; i < COUNT; i++)
            CHECK(tagheap_alloc(heap, 24) == blocks[i]);
    }
}

TEST(every_status_has_its_own_text)
{
    for (int status = 0; status <= TAGHEAP_OVERRUN_OR_UNDERRUN; status++)
        for (int other = 0; other < status; other++)
            CHECK(strcmp(tagheap_status_text((tagheap_status)status),
                         tagheap_status_text((tagheap_status)other)) != 0);
}
