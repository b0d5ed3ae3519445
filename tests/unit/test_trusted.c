/* The contracts that the proof assumes, in src/region/trusted.h. */
#include "region/trusted.h"
#include "test.h"

TEST(addresses_and_offsets)
{
    static _Alignas(16) uint8_t space[128];
    for (size_t skew = 0; skew < 16; skew++) {
        size_t skipped = (16 - skew) % 16;
        word *words = words_at(space + skew, skipped);
        CHECK(address_of(space + skew) == address_of(space) + skew);
        CHECK(address_of(words) == address_of(space + skew) + skipped);
        for (size_t i = 0; i < 16; i++) {
            CHECK(pointer_to(words, i) == space + skew + skipped + 4 * i);
            CHECK(offset_of(words, (uint8_t *)pointer_to(words, i) + 1) == 4 * i + 1);
        }
        CHECK(offset_of(words + 1, words) == SIZE_MAX - 3);
        CHECK(address_of(NULL) == 0 && offset_of(words, NULL) == -address_of(words));
    }
}

/* Nothing is read there, so the memory need not exist. */
TEST(a_region_may_end_at_the_top_of_the_address_space)
{
    size_t size = 4096;
    void *region = (void *)(UINTPTR_MAX - size + 1); // NOLINT(*-no-int-to-ptr)
    word *words = words_at(region, 0);
    CHECK(address_of(words) + (size - 1) == SIZE_MAX);
    CHECK(offset_of(words, pointer_to(words, size / 4 - 1)) == size - 4);
    CHECK(offset_of(words, NULL) == size);
    tagheap heap;
    CHECK(!overlaps_handle(&heap, region, size));
}

TEST(overlap_with_a_handle_is_exact)
{
    static tagheap handles[3];
    const uint8_t *space = (const uint8_t *)handles;
    for (size_t start = 0; start < sizeof handles; start++)
        for (size_t size = 1; start + size <= sizeof handles; size++)
            CHECK(overlaps_handle(&handles[1], space + start, size) ==
                  (start + size > sizeof(tagheap) && start < 2 * sizeof(tagheap)));
}

TEST(zeroing_and_copying_touch_exactly_their_words)
{
    for (size_t count = 0; count <= 20; count++) {
        word words[64];
        for (word i = 0; i < 64; i++)
            words[i] = ~i;
        copy_words(words, 1, 21, count);
        zero_words(words, 42, count);
        for (word i = 0; i < 64; i++)
            CHECK(words[i] == (i >= 1 && i < 1 + count     ? ~(i + 20)
                               : i >= 42 && i < 42 + count ? 0
                                                           : ~i));
    }
}

TEST(bit_scans)
{
    uint64_t seed = 1;
    for (size_t index = 0; index < 32; index++) {
        for (int round = 0; round < 1000; round++) {
            word noise = round == 0 ? 0 : round == 1 ? UINT32_MAX : next_random(&seed);
            CHECK(lowest_bit((noise | 1) << index) == index);
            CHECK(highest_bit((noise | 0x80000000u) >> (31 - index)) == index);
        }
    }
}
