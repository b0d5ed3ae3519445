/* Seeded random inputs for the fuzz harnesses, and the meaning of their encoding. */
#include "harnesses/heap/run.h"
#include "test.h"

static void run_random_inputs(uint8_t version, harness which, tagheap_policy policy, int rounds)
{
    uint64_t seed = 1000u * which + policy;
    for (int round = 0; round < rounds; round++) {
        uint8_t bytes[4 + 4 * MAX_CALLS];
        for (size_t i = 0; i < sizeof bytes; i++)
            bytes[i] = (uint8_t)next_random(&seed);
        unsigned flags = version == 0 ? policy << 1 | which : version << 5 | policy;
        bytes[0] = (uint8_t)((bytes[0] & 0x18u) | flags);
        bytes[4] = version == 0 ? bytes[4] : (uint8_t)which;
        bytes[3] = round % 10 == 0 ? bytes[3] : bytes[3] % 0xA0; /* large regions are slow */
        CHECK(run_input(bytes, sizeof bytes));
    }
}

TEST_EACH_POLICY(random_calls_agree_with_the_model)
{
    run_random_inputs(1, CALLS_HARNESS, policy, 120);
    run_random_inputs(2, CALLS_HARNESS, policy, 20);
}

TEST_EACH_POLICY(random_damage_gets_the_right_verdict)
{
    run_random_inputs(1, DAMAGE_HARNESS, policy, 60);
}

TEST_EACH_POLICY(random_mistakes_are_contained)
{
    run_random_inputs(1, MISTAKES_HARNESS, policy, 600);
    run_random_inputs(2, MISTAKES_HARNESS, policy, 300);
}

TEST(random_inputs_of_version_0)
{
    for (int each = 0; each <= TAGHEAP_SEGREGATED_FIT; each++) {
        run_random_inputs(0, CALLS_HARNESS, (tagheap_policy)each, 20);
        run_random_inputs(0, DAMAGE_HARNESS, (tagheap_policy)each, 20);
    }
}

/* Saved inputs must keep their meaning. If this fails, add a version; do not change the numbers. */
TEST(version_0_of_the_input_encoding)
{
    static const uint8_t bytes[] = {0x1F, 0x47, 0x10, 0x90, 0x17, 9, 0x0A, 3};
    input in = {bytes, sizeof bytes};
    setup config = next_setup(&in);
    CHECK(config.version == 0 && config.harness == DAMAGE_HARNESS && config.at_end);
    CHECK(config.policy == TAGHEAP_SEGREGATED_FIT && config.misalignment == 7);
    CHECK(config.size == 384 && config.max_size == 2816);
    call next = next_call(&in, 0, false);
    CHECK(next.kind == CALL_REALLOC && next.pick == 9 && next_byte(&in) == 0);

    static const size_t sizes[] = {70, 6, 1118, 998, 498, SIZE_MAX - 70, 62, 558};
    for (uint8_t mode = 0; mode < 8; mode++)
        CHECK(decode_size((size_code){(uint8_t)(0xF0 | mode), 70}, 4096, 1000, 500) == sizes[mode]);
    for (uint8_t kind = 0; kind < 16; kind++) {
        in = (input){&kind, 1};
        CHECK((int)next_call(&in, 0, false).kind == "0000111223456789"[kind] - '0');
    }
    CHECK(!run_input((const uint8_t[]){0x60}, 1));
}

TEST(version_1_of_the_input_encoding)
{
    static const uint8_t bytes[] = {0x3A, 0x47, 0x10, 0xF0, 5, 0x3B, 9, 1, 2, 3, 4, 0x3B, 8, 5, 6};
    input in = {bytes, sizeof bytes};
    setup config = next_setup(&in);
    CHECK(config.version == 1 && config.harness == MISTAKES_HARNESS && config.at_end);
    CHECK(config.policy == TAGHEAP_WORST_FIT && config.misalignment == 7);
    CHECK(config.size == 576 && config.max_size == 3200);
    call next = next_call(&in, 1, true);
    CHECK(next.kind == MISTAKE_AFTER_FREE && next.pick == 9);
    CHECK(next.size.mode == 1 && next.size.value == 2 && next.word.mode == 3 &&
          next.word.value == 4);
    next = next_call(&in, 1, false);
    CHECK(next.kind == CALL_ALLOC && next.pick == 8 && in.left == 0);
    CHECK(!run_input((const uint8_t[]){0x27}, 1));
}

TEST(version_2_of_the_input_encoding)
{
    for (uint8_t kind = 0; kind < 32; kind++) {
        input old = {&kind, 1}, new = {&kind, 1};
        call_kind was = next_call(&old, 1, true).kind;
        CHECK(kind != 21 || was == CALL_ALLOC);
        CHECK(kind != 30 || was == MISTAKE_STORE);
        CHECK(next_call(&new, 2, true).kind == (kind == 21   ? CALL_CROWD
                                                : kind == 30 ? MISTAKE_MISFILE
                                                             : was));
    }
    static const uint8_t crowd[] = {0x43, 0, 0, 0xE8, 0, 21, 200, 0, 0};
    unsigned long long before = calls_made();
    CHECK(run_input(crowd, sizeof crowd) && calls_made() - before > MAX_CROWD);
}
