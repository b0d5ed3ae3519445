#include "contained.h"

#include <string.h>

#include "judge.h"
#include "region/layout.h"
#include "report.h"

static tagheap handle_before;
static bool was_intact;

void before_call(session *s)
{
    take_snapshot(s);
    handle_before = s->heap;
    was_intact = tagheap_check(&s->heap, NULL) == TAGHEAP_OK;
}

static void expect_same_geometry(session *s)
{
    const tagheap *now = &s->heap;
    if (now->words != handle_before.words || now->first != handle_before.first ||
        now->classes != handle_before.classes || now->policy != handle_before.policy ||
        now->max_size != handle_before.max_size || now->end < handle_before.end ||
        now->size > s->size || now->skipped + 4 * REGION_WORDS((size_t)now->end) > now->size)
        fail(s, "the handle no longer describes the region");
}

void after_call(session *s, bool refused)
{
    if (!arena_margins_intact())
        fail(s, "a byte outside the region was written");
    expect_same_geometry(s);
    bool stopped = tagheap_health(&s->heap) == TAGHEAP_DAMAGED;
    bool had_stopped = tagheap_health(&handle_before) == TAGHEAP_DAMAGED;
    if (had_stopped && !stopped)
        fail(s, "a stopped heap has started again");
    if (stopped && !refused)
        fail(s, "the heap has stopped, and the call did not fail");
    if (had_stopped || (refused && !stopped))
        expect_snapshot(s);
    if (!was_intact && !stopped)
        return;
    size_t offset = 0;
    tagheap_status verdict = tagheap_check(&s->heap, &offset);
    if (was_intact && verdict != TAGHEAP_OK)
        fail(s, "the call broke or stopped a heap that the checker had accepted");
    if (stopped && (verdict == TAGHEAP_OK || offset >= s->size))
        fail(s, "the checker accepts a stopped heap, or names a place outside it");
    if (stopped && !had_stopped)
        remark("; the heap stops, and the checker says: %s (offset %zu)",
               tagheap_status_text(verdict), offset);
}

void expect_inside(session *s, const void *ptr, size_t size)
{
    size_t offset = offset_in(s, ptr);
    if (ptr != NULL &&
        (offset >= s->size || size > s->size - offset || (uintptr_t)ptr % TAGHEAP_ALIGNMENT != 0))
        fail(s, "%zu bytes at offset %td are misaligned, or outside the region", size,
             (ptrdiff_t)offset);
}

/* A word of the snapshot; one that no tag or link can equal if there is no such word. */
static uint64_t word_before(const session *s, uint64_t index)
{
    if (index >= (s->size - s->heap.skipped) / 4)
        return UINT64_MAX;
    uint32_t value;
    memcpy(&value, s->snapshot + s->heap.skipped + 4 * index, 4);
    return value;
}

void expect_was_free(session *s, const void *ptr, size_t size)
{
    uint64_t block = (offset_in(s, ptr) - s->heap.skipped) / UNIT_BYTES;
    uint64_t tag = word_before(s, HEADER(block));
    uint64_t forward = word_before(s, FORWARD_LINK(block));
    if (tag % 2 == 0 || word_before(s, FOOTER_BEFORE(block + tag / 2)) != tag)
        fail(s, "the block's tags did not both say that it was free");
    if (USABLE_BYTES(tag / 2) < size)
        fail(s, "the block's tags said that it was too small");
    if (word_before(s, word_before(s, BACK_LINK(block))) != block ||
        (forward != 0 && word_before(s, BACK_LINK(forward)) != FORWARD_LINK(block)))
        fail(s, "the block's neighbours on its list did not point back at it");
}

void expect_only_unlisted(session *s, size_t blocks)
{
    size_t changed = 0;
    for (size_t index = 0; index < (s->size - s->heap.skipped) / 4; index++)
        changed += s->heap.words[index] != word_before(s, index);
    if (changed > 2 * blocks)
        fail(s, "the call changed %zu words, so it went on after the guard that failed", changed);
}

static void judge_figures(session *s)
{
    tagheap_stats stats = tagheap_get_stats(&s->heap);
    const size_t figures[] = {stats.capacity,     stats.used_bytes,      stats.free_bytes,
                              stats.largest_free, stats.peak_used_bytes, stats.smallest_free,
                              stats.live_blocks,  stats.free_blocks,     stats.overhead_bytes};
    for (size_t i = 0; i < sizeof figures / sizeof *figures; i++)
        if (figures[i] > s->size)
            fail(s, "a statistic is %zu, which is more than the region", figures[i]);
    if (tagheap_get_counters(&s->heap).least_free_bytes > stats.free_bytes)
        fail(s, "the least ever free is more than is free now");
    if (tagheap_health(&s->heap) != TAGHEAP_OK && stats.largest_free != 0)
        fail(s, "a stopped heap offers %zu bytes", stats.largest_free);
}

void judge_inspection(session *s)
{
    judge_figures(s);
    const void *last = s->region;
    for (tagheap_block block = {0}; tagheap_next_block(&s->heap, &block); last = block.data) {
        if (offset_in(s, block.data) <= offset_in(s, last))
            fail(s, "the walk does not move on from offset %zu", offset_in(s, last));
        expect_inside(s, block.data, block.size);
        expect_inside(s, block.data, tagheap_usable_size(&s->heap, block.data));
    }
}
