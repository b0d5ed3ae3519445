/* What calls do on a damaged heap, with the answers written out. */
#include "test.h"

enum { SIZE = 4096 };
static _Alignas(16) uint8_t region[SIZE];
static uint8_t evidence[SIZE];

static tagheap *small_heap(tagheap_policy policy)
{
    static tagheap heap;
    CHECK(tagheap_init_growable(&heap, region, SIZE - 512, SIZE, policy) == TAGHEAP_OK);
    return &heap;
}

static void put_word(uint8_t *at, uint32_t value)
{
    memcpy(at, &value, sizeof value);
}

static void expect_stopped_at(const tagheap *heap, tagheap_status cause, const uint8_t *word)
{
    size_t offset = 0;
    CHECK(tagheap_health(heap) == TAGHEAP_DAMAGED);
    CHECK(tagheap_check(heap, &offset) == cause && region + offset == word);
}

TEST_EACH_POLICY(a_write_after_free_stops_the_heap_and_nothing_more_is_written)
{
    tagheap *heap = small_heap(policy);
    uint8_t *message = filled(heap, 8, 1);
    uint8_t *kept = filled(heap, 40, 2);
    filled(heap, tagheap_get_stats(heap).largest_free, 0);
    tagheap_free(heap, message);
    put_word(message + 4, 86400000);
    CHECK(tagheap_health(heap) == TAGHEAP_OK);
    memcpy(evidence, region, SIZE);

    CHECK(tagheap_alloc(heap, 8) == NULL);
    expect_stopped_at(heap, TAGHEAP_BAD_LINK, message + 4);
    CHECK(tagheap_calloc(heap, 1, 1) == NULL && tagheap_aligned_alloc(heap, 64, 1) == NULL);
    CHECK(tagheap_realloc(heap, kept, 1) == NULL && tagheap_realloc(heap, NULL, 1) == NULL);
    CHECK(tagheap_free(heap, kept) == TAGHEAP_DAMAGED && tagheap_free(heap, NULL) == TAGHEAP_OK);
    CHECK(tagheap_grow(heap, SIZE) == TAGHEAP_DAMAGED);
    CHECK(memcmp(evidence, region, SIZE) == 0);

    tagheap_stats stats = tagheap_get_stats(heap);
    CHECK(stats.live_blocks == 2 && stats.largest_free == 0 && stats.failed_requests == 0);
    CHECK(tagheap_check_pointer(heap, kept) == TAGHEAP_OK && tagheap_usable_size(heap, kept) == 40);
}

TEST(only_init_restarts_a_stopped_heap)
{
    tagheap *heap = small_heap(policy);
    uint8_t *data = filled(heap, 8, 1);
    tagheap_free(heap, data);
    data[4] ^= 0x80;
    CHECK(tagheap_alloc(heap, 8) == NULL);
    data[4] ^= 0x80;
    expect_stopped_at(heap, TAGHEAP_DAMAGED, region);
    CHECK(tagheap_alloc(heap, 8) == NULL);
    CHECK(tagheap_health(small_heap(policy)) == TAGHEAP_OK && tagheap_alloc(heap, 8) != NULL);
}

TEST_EACH_POLICY(an_array_filled_one_too_far_is_never_handed_out)
{
    for (uint32_t level = 0; level < 64; level++) {
        tagheap *heap = small_heap(policy);
        uint8_t *levels = filled(heap, 120, 0);
        uint8_t *neighbour = filled(heap, 40, 0);
        filled(heap, 40, 0);
        for (size_t i = 0; i <= 120; i += 4)
            put_word(levels + i, level);
        memcpy(evidence, levels, 120);
        tagheap_free(heap, neighbour);
        for (uint8_t *next; (next = tagheap_alloc(heap, 8)) != NULL;)
            CHECK(next >= levels + 120);
        CHECK(memcmp(evidence, levels, 120) == 0);
    }
}

/* Whichever guard fails, the checker names the damage, and not the half-finished call. */
TEST_EACH_POLICY(a_free_that_meets_damage_leaves_its_block_live)
{
    for (int side = 0; side < 2; side++) {
        tagheap *heap = small_heap(policy);
        uint8_t *neighbours[2] = {filled(heap, 24, 0)};
        uint8_t *data = filled(heap, 56, 7);
        neighbours[1] = filled(heap, 88, 0);
        filled(heap, 8, 0);
        tagheap_free(heap, neighbours[0]);
        tagheap_free(heap, neighbours[1]);
        put_word(neighbours[side], 0xDEADBEEF);
        CHECK(tagheap_free(heap, data) == TAGHEAP_DAMAGED);
        expect_stopped_at(heap, TAGHEAP_BAD_BACK_LINK, neighbours[side]);
        CHECK(tagheap_check_pointer(heap, data) == TAGHEAP_OK && holds_only(data, 56, 7));
    }
}

/* Each size leaves a rest of 24 bytes, whose list is damaged: shrinking, sliding and moving. */
TEST_EACH_POLICY(a_realloc_that_meets_damage_keeps_the_contents)
{
    static const size_t sizes[] = {168, 376, 504};
    for (size_t way = 0; way < 3; way++) {
        tagheap *heap = small_heap(policy);
        uint8_t *before = filled(heap, 200, 0);
        uint8_t *data = filled(heap, 200, 7);
        filled(heap, 8, 0);
        uint8_t *crumb = filled(heap, 24, 0);
        filled(heap, 8, 0);
        uint8_t *elsewhere = filled(heap, 536, 0);
        filled(heap, tagheap_get_stats(heap).largest_free, 0);
        tagheap_free(heap, way == 2 ? elsewhere : before);
        tagheap_free(heap, crumb);
        put_word(crumb, 0xDEADBEEF);
        CHECK(tagheap_realloc(heap, data, sizes[way]) == NULL);
        expect_stopped_at(heap, TAGHEAP_BAD_BACK_LINK, crumb);
        CHECK(tagheap_check_pointer(heap, data) == TAGHEAP_OK && holds_only(data, 200, 7));
    }
}

TEST_EACH_POLICY(a_list_with_a_cycle_ends_every_search)
{
    tagheap *heap = small_heap(policy);
    uint8_t *hole = filled(heap, 1100, 0);
    filled(heap, tagheap_get_stats(heap).largest_free, 0);
    tagheap_free(heap, hole);
    put_word(hole + 4, (uint32_t)((hole - region) / TAGHEAP_ALIGNMENT));
    CHECK(tagheap_get_stats(heap).smallest_free == 0 && tagheap_health(heap) == TAGHEAP_OK);
    CHECK(tagheap_aligned_alloc(heap, 64, 1130) == NULL);
    CHECK(tagheap_health(heap) == (policy == TAGHEAP_BOUNDED_FIT ? TAGHEAP_OK : TAGHEAP_DAMAGED));
}

TEST(a_walk_goes_on_past_a_wiped_header)
{
    tagheap *heap = small_heap(policy);
    uint8_t *blocks[] = {filled(heap, 56, 1), filled(heap, 56, 2), filled(heap, 56, 3)};
    memset(blocks[0], 0, 64);
    tagheap_block block = {0};
    for (int i = 0; i < 3; i++) {
        CHECK(tagheap_next_block(heap, &block) && block.data == blocks[i] && block.live);
        CHECK(block.size == (i == 1 ? 0 : 56));
    }
    CHECK(tagheap_next_block(heap, &block) && !block.live && !tagheap_next_block(heap, &block));
}

TEST(a_handle_that_was_never_initialised_is_reported_and_not_followed)
{
    uint64_t seed = 1;
    for (int round = 0; round < 20256; round++) {
        tagheap heap;
        for (size_t i = 0; i < sizeof heap; i++)
            ((uint8_t *)&heap)[i] =
                (uint8_t)(round < 256 ? (uint32_t)round : next_random(&seed) >> round % 32);
        size_t offset = 1;
        CHECK(tagheap_check(&heap, &offset) == TAGHEAP_NOT_INITIALISED && offset == 0);
    }
}
