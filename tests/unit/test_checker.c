/* tagheap_check against heaps broken by hand. */
#include "harnesses/heap/calls.h"
#include "harnesses/heap/start.h"
#include "harnesses/heap/surgery.h"
#include "test.h"

/* Live and free blocks in turn, with several to a class. */
static session *mixed_heap(tagheap_policy policy)
{
    static session s;
    setup config = {.policy = policy, .misalignment = 5, .size = 2048, .max_size = 2048};
    CHECK(start_session(&s, &config));
    for (uint8_t i = 0; i < 14; i++)
        run_call(&s, (call){CALL_ALLOC, 0, {0, i < 8 ? 40 : 100}, {0, 0}});
    for (uint8_t i = 0; i < 6; i++)
        run_call(&s, (call){CALL_FREE, i, {0, 0}, {0, 0}});
    return &s;
}

TEST_EACH_POLICY(each_broken_invariant_is_named_with_its_offset)
{
    static const tagheap_status expected[BREAKAGES] = {
        [BREAK_FENCE] = TAGHEAP_BAD_FENCE,         [BREAK_HEADER] = TAGHEAP_BAD_HEADER,
        [BREAK_FOOTER] = TAGHEAP_BAD_FOOTER,       [BREAK_MERGING] = TAGHEAP_UNMERGED,
        [BREAK_LIVE_MAP] = TAGHEAP_BAD_LIVE_MAP,   [BREAK_COUNTER] = TAGHEAP_BAD_COUNTER,
        [BREAK_CLASS_MAP] = TAGHEAP_BAD_CLASS_MAP, [BREAK_LINK] = TAGHEAP_BAD_LINK,
        [BREAK_BACK_LINK] = TAGHEAP_BAD_BACK_LINK, [BREAK_CYCLE] = TAGHEAP_BAD_BACK_LINK,
        [BREAK_CLASS] = TAGHEAP_WRONG_CLASS,       [BREAK_ORDER] = TAGHEAP_BAD_ORDER,
        [BREAK_LISTING] = TAGHEAP_UNLISTED,        [BREAK_RING] = TAGHEAP_UNLISTED,
    };
    for (int kind = 0; kind < BREAKAGES; kind++) {
        int reported = 0;
        for (unsigned pick = 0; pick < 256; pick += 5) {
            session *s = mixed_heap(policy);
            diagnosis want = break_invariant(s, (breakage)kind, pick);
            size_t offset = 1;
            CHECK(tagheap_check(&s->heap, &offset) == want.status && offset == want.offset);
            reported += want.status == expected[kind];
        }
        CHECK(reported > 0 || (kind == BREAK_ORDER && policy != TAGHEAP_FIRST_FIT));
    }
}

TEST_EACH_POLICY(every_bookkeeping_bit_matters_and_no_payload_bit_does)
{
    session *s = mixed_heap(policy);
    for (size_t index = 0; index < (s->size - s->heap.skipped) / 4; index++) {
        for (unsigned bit = 0; bit < 32; bit++) {
            s->heap.words[index] ^= 1u << bit;
            CHECK((tagheap_check(&s->heap, NULL) != TAGHEAP_OK) == is_metadata(s, index));
            s->heap.words[index] ^= 1u << bit;
        }
    }
}

TEST(arbitrary_bytes_between_guard_pages)
{
    uint8_t *region = guarded_region(4096, 4096);
    tagheap heap;
    uint64_t seed = 1;
    for (int round = 0; round < 500; round++) {
        tagheap_init(&heap, region, 4096, policy);
        uint32_t limit = 1u << (round % 11);
        for (size_t i = round % 2 == 0 ? 0 : 60; i < 1024; i++)
            heap.words[i] = next_random(&seed) % limit;
        size_t offset = 4096;
        CHECK(tagheap_check(&heap, &offset) != TAGHEAP_OK && offset < 4096);
    }
}
