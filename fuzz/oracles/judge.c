#include "judge.h"

#include <string.h>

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
    if (tagheap_health(&s->heap) != TAGHEAP_OK)
        fail(s, "an intact heap has stopped");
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

#define COMPARE(field)                                                                             \
    if (got.field != want.field)                                                                   \
    fail(s, #field " is %zu, and should be %zu", got.field, want.field)

static void judge_counters(session *s, const tagheap_stats *stats)
{
    tagheap_counters want = {stats->used_bytes,    stats->free_bytes,  stats->peak_used_bytes,
                             s->model.least_free,  stats->live_blocks, stats->free_blocks,
                             s->model.allocations, s->model.frees,     stats->failed_requests};
    tagheap_counters got = tagheap_get_counters(&s->heap);
    COMPARE(used_bytes);
    COMPARE(free_bytes);
    COMPARE(peak_used_bytes);
    COMPARE(least_free_bytes);
    COMPARE(live_blocks);
    COMPARE(free_blocks);
    COMPARE(allocations);
    COMPARE(frees);
    COMPARE(failed_requests);
}

static void judge_stats(session *s)
{
    tagheap_stats want = model_stats(&s->model, s->size);
    tagheap_stats got = tagheap_get_stats(&s->heap);
    judge_counters(s, &want);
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
