/* Seeded random inputs for both fuzz harnesses, judged by the reference model. */
#include "session.h"
#include "test.h"

static void run_random_inputs(harness which, tagheap_policy policy, int rounds)
{
    uint64_t seed = 1000u * which + policy;
    for (int round = 0; round < rounds; round++) {
        uint8_t bytes[4 + 4 * MAX_CALLS];
        for (size_t i = 0; i < sizeof bytes; i++)
            bytes[i] = (uint8_t)next_random(&seed);
        bytes[0] = (uint8_t)((bytes[0] & 0x18u) | policy << 1 | which);
        bytes[3] = round % 10 == 0 ? bytes[3] : bytes[3] % 0xA0; /* large regions are slow */
        CHECK(run_input(bytes, sizeof bytes));
    }
}

TEST_EACH_POLICY(random_calls_agree_with_the_model)
{
    run_random_inputs(CALLS_HARNESS, policy, 120);
}

TEST_EACH_POLICY(random_damage_gets_the_right_verdict)
{
    run_random_inputs(DAMAGE_HARNESS, policy, 60);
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
    call next = next_call(&in);
    CHECK(next.kind == CALL_REALLOC && next.pick == 9 && next_byte(&in) == 0);

    static const size_t sizes[] = {70, 6, 1118, 998, 498, SIZE_MAX - 70, 62, 558};
    for (uint8_t mode = 0; mode < 8; mode++)
        CHECK(decode_size((size_code){(uint8_t)(0xF0 | mode), 70}, 4096, 1000, 500) == sizes[mode]);
    for (uint8_t kind = 0; kind < 16; kind++) {
        in = (input){&kind, 1};
        CHECK((int)next_call(&in).kind == "0000111223456789"[kind] - '0');
    }
    CHECK(!run_input((const uint8_t[]){0x20}, 1));
}
