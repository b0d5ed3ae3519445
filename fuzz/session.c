#include "session.h"

#include <string.h>

#include "policy_names.h"
#include "report.h"

void take_snapshot(session *s)
{
    memcpy(s->snapshot, s->region, s->size);
}

void expect_snapshot(session *s)
{
    if (memcmp(s->snapshot, s->region, s->size) != 0)
        fail(s, "the region changed, and should not have");
}

static void judge_invariant(session *s)
{
    if (tagheap_check(&s->heap, NULL) != TAGHEAP_OK)
        fail(s, "the checker rejects the heap");
    if (!arena_margins_intact())
        fail(s, "a byte outside the region was written");
}

uint8_t *judge_extent(session *s)
{
    judge_invariant(s);
    tagheap_block block = {0};
    for (int i = 0; i < MAX_BLOCKS && tagheap_next_block(&s->heap, &block); i++) {}
    uint8_t *end = (uint8_t *)block.data + block.size;
    size_t live_map = s->size / TAGHEAP_ALIGNMENT / 8;
    if (block.data == NULL || end > s->region + s->size ||
        end < s->region + s->size - live_map - 48)
        fail(s, "the blocks do not reach the end of the region");
    return end;
}

static void judge_blocks(session *s)
{
    tagheap_block seen = {0};
    for (int i = 0; i < s->model.count; i++) {
        const model_block *block = &s->model.blocks[i];
        size_t offset = (size_t)(block->data - s->region);
        if (!tagheap_next_block(&s->heap, &seen) || seen.data != block->data ||
            seen.size != block->size || seen.live != block->live)
            fail(s, "the block at %zu should be %s, of %zu bytes", offset,
                 block->live ? "live" : "free", block->size);
        if (tagheap_usable_size(&s->heap, block->data) != (block->live ? block->size : 0))
            fail(s, "usable_size is wrong for the block at %zu", offset);
        if (block->live && memcmp(block->data, s->expected + offset, block->size) != 0)
            fail(s, "the payload of the block at %zu is not what was written", offset);
    }
    if (tagheap_next_block(&s->heap, &seen))
        fail(s, "there is a block after the last");
}

static void judge_stats(session *s)
{
    tagheap_stats want = model_stats(&s->model, s->size);
    tagheap_stats got = tagheap_get_stats(&s->heap);
#define COMPARE(field)                                                                             \
    if (got.field != want.field)                                                                   \
    fail(s, #field " is %zu, and should be %zu", got.field, want.field)
    COMPARE(capacity);
    COMPARE(used_bytes);
    COMPARE(free_bytes);
    COMPARE(overhead_bytes);
    COMPARE(peak_used_bytes);
    COMPARE(live_blocks);
    COMPARE(free_blocks);
    COMPARE(largest_free);
    COMPARE(smallest_free);
    COMPARE(failed_requests);
}

void judge_heap(session *s)
{
    judge_invariant(s);
    judge_blocks(s);
    judge_stats(s);
}

static void expect_unusable(session *s, tagheap *heap)
{
    tagheap_block cursor = {0};
    size_t offset = 1;
    tagheap_unpoison(heap);
    if (tagheap_alloc(heap, 1) != NULL || tagheap_calloc(heap, 1, 1) != NULL ||
        tagheap_aligned_alloc(heap, 64, 1) != NULL || tagheap_realloc(heap, s->region, 1) != NULL ||
        tagheap_free(heap, s->region) != TAGHEAP_OUTSIDE ||
        tagheap_usable_size(heap, s->region) != 0 || tagheap_next_block(heap, &cursor) ||
        tagheap_check(heap, &offset) != TAGHEAP_NOT_INITIALISED || offset != 0 ||
        tagheap_get_stats(heap).capacity != 0)
        fail(s, "a call on an unusable heap did not fail");
    expect_status(s, tagheap_grow(heap, s->size), TAGHEAP_NOT_INITIALISED);
}

static void expect_refusal(session *s, tagheap_status got, tagheap_status want)
{
    expect_status(s, got, want);
    expect_unusable(s, &s->heap);
    expect_snapshot(s);
}

/* An input whose region is too small tries every other way to be refused as well. */
static void try_refusals(session *s, tagheap_policy policy)
{
    tagheap *heap = &s->heap;
    size_t enough = TAGHEAP_MIN_REGION;
    size_t too_much = (size_t)TAGHEAP_MAX_REGION + 1;
    take_snapshot(s);
    expect_refusal(s, tagheap_init(heap, s->region, s->size, policy), TAGHEAP_TOO_SMALL);
    expect_refusal(s, tagheap_init(heap, NULL, enough, policy), TAGHEAP_NULL_ARGUMENT);
    expect_refusal(s, tagheap_init(NULL, s->region, enough, policy), TAGHEAP_NULL_ARGUMENT);
    expect_refusal(s, tagheap_init(heap, s->region, too_much, policy), TAGHEAP_TOO_LARGE);
    expect_refusal(s, tagheap_init_growable(heap, s->region, enough, enough - 1, policy),
                   TAGHEAP_TOO_LARGE);
    expect_refusal(s, tagheap_init(heap, s->region, enough, (tagheap_policy)4), TAGHEAP_BAD_POLICY);
    expect_unusable(s, NULL);
    if (strcmp(tagheap_status_text((tagheap_status)255), "unknown status") != 0)
        fail(s, "an unknown status has no text");
}

bool start_session(session *s, const setup *config)
{
    s->region = arena_place(config);
    s->size = config->size;
    s->max_size = config->max_size;
    s->calls = 0;
    s->model.policy = config->policy;
    s->model.count = 0;
    s->model.clock = 0;
    s->model.peak = s->model.failed = 0;
    announce(s, "init(%zu bytes at 32n+%u, max %zu, %s fit)", s->size,
             (unsigned)((uintptr_t)s->region % 32), s->max_size, policy_name(config->policy));
    if (s->size < TAGHEAP_MIN_REGION) {
        try_refusals(s, config->policy);
        return false;
    }
    expect_status(s,
                  tagheap_init_growable(&s->heap, s->region, s->size, s->max_size, config->policy),
                  TAGHEAP_OK);
    uint8_t *end = judge_extent(s);
    tagheap_block first = {0};
    tagheap_next_block(&s->heap, &first);
    uint8_t *start = first.data;
    if (start <= s->region || start > s->region + 304 || (uintptr_t)start % TAGHEAP_ALIGNMENT != 0)
        fail(s, "the first block is out of place");
    s->model.blocks[s->model.count++] = (model_block){start, (size_t)(end - start), false, 0};
    judge_heap(s);
    return true;
}

bool run_input(const uint8_t *bytes, size_t count)
{
    static session s;
    input in = {bytes, count};
    setup config = next_setup(&in);
    if (config.version != INPUT_VERSION)
        return false;
    if (!start_session(&s, &config))
        return true;
    int calls = config.harness == DAMAGE_HARNESS ? next_byte(&in) % 32 : MAX_CALLS;
    for (int i = 0; i < calls && in.left != 0; i++)
        run_call(&s, next_call(&in));
    if (config.harness == DAMAGE_HARNESS)
        run_damage(&s, &in);
    tagheap_unpoison(&s.heap);
    return true;
}
