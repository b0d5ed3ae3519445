#include "start.h"

#include <string.h>

#include "oracles/judge.h"
#include "oracles/report.h"
#include "policy_names.h"

static void expect_unusable(session *s, tagheap *heap)
{
    tagheap_block cursor = {0};
    size_t offset = 1;
    tagheap_unpoison(heap);
    tagheap_reset_peaks(heap);
    if (tagheap_alloc(heap, 1) != NULL || tagheap_calloc(heap, 1, 1) != NULL ||
        tagheap_aligned_alloc(heap, 64, 1) != NULL || tagheap_realloc(heap, s->region, 1) != NULL ||
        tagheap_aligned_realloc(heap, s->region, 64, 1) != NULL ||
        tagheap_free(heap, s->region) != TAGHEAP_OUTSIDE ||
        tagheap_free(heap, NULL) != TAGHEAP_OK || tagheap_usable_size(heap, s->region) != 0 ||
        tagheap_next_block(heap, &cursor) ||
        tagheap_check(heap, &offset) != TAGHEAP_NOT_INITIALISED || offset != 0 ||
        tagheap_health(heap) != TAGHEAP_NOT_INITIALISED)
        fail(s, "a call on an unusable heap did not fail");
    tagheap_stats stats = tagheap_get_stats(heap);
    tagheap_counters counters = tagheap_get_counters(heap);
    if (memcmp(&stats, &(tagheap_stats){0}, sizeof stats) != 0 ||
        memcmp(&counters, &(tagheap_counters){0}, sizeof counters) != 0)
        fail(s, "an unusable heap has a figure that is not 0");
    expect_status(s, tagheap_grow(heap, s->size), TAGHEAP_NOT_INITIALISED);
}

static void expect_refusal(session *s, tagheap_status got, tagheap_status want)
{
    expect_status(s, got, want);
    expect_unusable(s, &s->heap);
    expect_snapshot(s);
}

/* The handle lies just past the smallest region: init refuses a byte more, and so does grow. */
static void try_handle_inside(session *s, tagheap_policy policy)
{
    static struct {
        uint8_t region[TAGHEAP_MIN_REGION];
        tagheap heap;
    } both;
    size_t fits = sizeof both.region;
    expect_status(s, tagheap_init(&both.heap, &both, fits + 1, policy), TAGHEAP_HANDLE_INSIDE);
    expect_unusable(s, &both.heap);
    expect_status(s, tagheap_init(&both.heap, &both.heap.end, fits, policy), TAGHEAP_HANDLE_INSIDE);
    expect_status(s, tagheap_init_growable(&both.heap, &both, fits, sizeof both, policy),
                  TAGHEAP_OK);
    expect_status(s, tagheap_grow(&both.heap, fits + 1), TAGHEAP_HANDLE_INSIDE);
    expect_status(s, tagheap_check(&both.heap, NULL), TAGHEAP_OK);
}

/* The checker must not follow a handle that has any one field out of step with the others. */
static void try_bad_handles(session *s, tagheap_policy policy)
{
    static _Alignas(16) uint8_t region[1024];
    tagheap bad[16];
    tagheap_init(&bad[0], region, sizeof region, policy);
    for (size_t i = 1; i < sizeof bad / sizeof *bad; i++)
        bad[i] = bad[0];
    bad[0].max_size = UINT64_MAX;
    bad[1].size++;
    bad[2].classes = 65;
    bad[3].first = -1;
    bad[4].end = INT32_MAX;
    bad[5].policy = POLICIES;
    bad[6].skipped = TAGHEAP_ALIGNMENT;
    bad[7].first = 1;
    bad[8].first = bad[8].end - (MIN_BLOCK / TAGHEAP_ALIGNMENT - 1);
    bad[9].end = bad[9].first + 2;
    bad[10].size /= 2;
    bad[11].max_size = TAGHEAP_MAX_REGION;
    bad[12].words = NULL;
    bad[13].words++;
    bad[14].first = INT32_MAX;
    bad[15].end = -1;
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++)
        expect_status(s, tagheap_check(&bad[i], NULL), TAGHEAP_NOT_INITIALISED);
    tagheap_init(&bad[0], region, sizeof region, policy);
    bad[0].least_free_words++;
    expect_status(s, tagheap_check(&bad[0], NULL), TAGHEAP_BAD_COUNTER);
    bad[0].least_free_words = -1;
    expect_status(s, tagheap_check(&bad[0], NULL), TAGHEAP_BAD_COUNTER);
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
    expect_refusal(s, tagheap_init(heap, s->region, enough, (tagheap_policy)POLICIES),
                   TAGHEAP_BAD_POLICY);
    expect_unusable(s, NULL);
    try_handle_inside(s, policy);
    try_bad_handles(s, policy);
    for (int status = TAGHEAP_WRITE_AFTER_FREE; status <= TAGHEAP_OVERRUN_OR_UNDERRUN; status++)
        if (strcmp(tagheap_status_text((tagheap_status)status), "unknown status") == 0)
            fail(s, "a status of the ports has no text");
    if (strcmp(tagheap_status_text((tagheap_status)255), "unknown status") != 0)
        fail(s, "an unknown status has no text");
}

bool start_session(session *s, const setup *config)
{
    s->region = arena_place(config);
    s->size = config->size;
    s->max_size = config->max_size;
    s->calls = s->crowd = 0;
    s->model.policy = config->policy;
    s->model.count = 0;
    s->model.clock = 0;
    s->model.peak = s->model.allocations = s->model.frees = s->model.failed = 0;
    s->model.least_free = SIZE_MAX;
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
