/* The regions harness: several banks, beside one reference model for each. */
#include <string.h>

#include "oracles/model.h"
#include "policy_names.h"
#include "require.h"
#include "tagheap_regions.h"

enum { MAX_BANKS = 4, SPACE = 32768 };

static _Alignas(4096) uint8_t space[SPACE];
static tagheap_bank banks[MAX_BANKS];
static tagheap_regions set;
static model models[MAX_BANKS];
static bool wrecked[MAX_BANKS];
static tagheap_counters history;

/* Each bank is put after the last, before it, or anywhere: so some touch, and some overlap. */
static bool place_banks(input *in, size_t count)
{
    bool overlap = false;
    size_t start = SPACE / 3;
    for (size_t i = 0; i < count; i++) {
        size_t size = TAGHEAP_MIN_REGION + 5 * (size_t)next_byte(in);
        uint32_t where = next_number(in, 2);
        if (i != 0)
            start = where % 4 == 0   ? start + banks[i - 1].size
                    : where % 4 == 1 ? start - size
                                     : SPACE / 4 + where / 8;
        banks[i] = (tagheap_bank){.start = space + start, .size = size};
        list_detail("bank %zu: %zu bytes at @%zu", i, size, start);
        for (size_t other = 0; other < i; other++)
            overlap |= space + start < (uint8_t *)banks[other].start + banks[other].size &&
                       (uint8_t *)banks[other].start < space + start + size;
    }
    return overlap;
}

static void start_models(tagheap_policy policy)
{
    history = (tagheap_counters){.least_free_bytes = SIZE_MAX};
    for (size_t i = 0; i < set.count; i++) {
        tagheap_block whole = {0};
        tagheap_next_block(&banks[i].heap, &whole);
        models[i].policy = policy;
        models[i].count = 1;
        models[i].clock = 0;
        models[i].blocks[0] = (model_block){whole.data, whole.size, false, 0};
        wrecked[i] = false;
    }
}

static bool is_in(size_t bank, const uint8_t *ptr)
{
    return (uintptr_t)ptr - (uintptr_t)banks[bank].start < banks[bank].size;
}

static bool is_stopped(size_t bank)
{
    return tagheap_health(&banks[bank].heap) != TAGHEAP_OK;
}

/* Each bank before the result's must have had no room, and that one must have chosen the result. */
static void judge_new_block(size_t except, size_t alignment, size_t size, uint8_t *result)
{
    for (size_t i = 0; i < set.count; i++) {
        if (i == except || wrecked[i])
            continue;
        const char *complaint =
            model_aligned(&models[i], alignment, size, is_in(i, result) ? result : NULL);
        require(complaint == NULL, complaint);
        if (is_in(i, result))
            return;
    }
    require(result == NULL, "a result lies in a sound bank");
}

static void count_request(uint8_t *result, size_t size, bool is_new)
{
    size_t stopped = 0;
    for (size_t i = 0; i < set.count; i++)
        stopped += is_stopped(i);
    history.allocations += result != NULL && is_new;
    history.failed_requests += result == NULL && stopped < set.count;
    if (result != NULL)
        memset(result, (int)(size % 255) + 1, size);
}

static void allocate(uint8_t way, size_t alignment, size_t size)
{
    if (alignment > 1)
        list_call("aligned_alloc(%zu, %zu)", alignment, size);
    else
        list_call("%s, %zu)", way % 2 == 0 ? "realloc(NULL" : "calloc(1", size);
    uint8_t *result = alignment > 1  ? tagheap_regions_aligned_alloc(&set, alignment, size)
                      : way % 2 == 0 ? tagheap_regions_realloc(&set, NULL, size)
                                     : tagheap_regions_calloc(&set, 1, size);
    list_detail("-> %s", pointer_text(result, space));
    judge_new_block(MAX_BANKS, alignment, size, result);
    require(result == NULL || alignment > 1 || way % 2 == 0 || result[size - 1] == 0,
            "calloc zeroes");
    count_request(result, size, true);
}

static void resize(size_t home, int index, size_t alignment, size_t size)
{
    model_block old = models[home].blocks[index];
    static uint8_t contents[SPACE];
    memcpy(contents, old.data, old.size);
    if (alignment > 1)
        list_call("aligned_realloc(%s, %zu, %zu)", pointer_text(old.data, space), alignment, size);
    else
        list_call("realloc(%s, %zu)", pointer_text(old.data, space), size);
    uint8_t *result = alignment > 1
                          ? tagheap_regions_aligned_realloc(&set, old.data, alignment, size)
                          : tagheap_regions_realloc(&set, old.data, size);
    list_detail("-> %s", pointer_text(result, space));
    const char *complaint = model_aligned_realloc(&models[home], index, alignment, size,
                                                  is_in(home, result) ? result : NULL);
    require(complaint == NULL, complaint);
    if (!is_in(home, result)) {
        judge_new_block(home, alignment, size, result);
        if (result != NULL)
            model_free(&models[home], index);
    }
    require(memcmp(result != NULL ? result : old.data, contents,
                   size < old.size ? size : old.size) == 0,
            "realloc keeps the contents");
    count_request(result, size, false);
}

static void release(size_t home, int index)
{
    uint8_t *data = models[home].blocks[index].data;
    list_call("free(%s), after two bad pointers", pointer_text(data, space));
    require(tagheap_regions_usable_size(&set, data) == models[home].blocks[index].size,
            "the owner gives a block's size");
    require(tagheap_regions_free(&set, data + 1) == TAGHEAP_NOT_LIVE &&
                tagheap_regions_free(&set, &set) == TAGHEAP_OUTSIDE,
            "a bad pointer is named");
    require(tagheap_regions_free(&set, data) == TAGHEAP_OK, "free finds the owner");
    model_free(&models[home], index);
    history.frees++;
}

/* With every class marked and every head out of range, any call that reaches the bank stops it.
 * A mark past the last class would make a head of some block's word, which may name a free block. */
static void wreck(size_t bank)
{
    tagheap *heap = &banks[bank].heap;
    list_call("overwrite the lists of bank %zu", bank);
    memset(heap->words + 1, 0xFF, 4 * (2 + (size_t)heap->classes));
    heap->words[2] = (uint32_t)((UINT64_C(1) << (heap->classes - 32)) - 1);
    wrecked[bank] = true;
}

static void judge_counters(void)
{
    tagheap_counters want = history;
    size_t stopped = 0;
    bool any_wrecked = false;
    for (size_t i = 0; i < set.count; i++) {
        tagheap_stats bank = model_stats(&models[i], banks[i].size);
        want.used_bytes += bank.used_bytes;
        want.free_bytes += bank.free_bytes;
        want.live_blocks += bank.live_blocks;
        want.free_blocks += bank.free_blocks;
        stopped += is_stopped(i);
        any_wrecked |= wrecked[i];
        require(wrecked[i] || tagheap_check(&banks[i].heap, NULL) == TAGHEAP_OK,
                "a bank that was not damaged is intact");
    }
    if (want.used_bytes > history.peak_used_bytes)
        want.peak_used_bytes = history.peak_used_bytes = want.used_bytes;
    if (want.free_bytes < history.least_free_bytes)
        want.least_free_bytes = history.least_free_bytes = want.free_bytes;
    tagheap_counters got = tagheap_regions_get_counters(&set);
    require(memcmp(&got, &want, sizeof got) == 0, "the counters add up");
    tagheap_stats stats = tagheap_regions_get_stats(&set);
    require(stats.capacity == got.used_bytes + got.free_bytes + stats.overhead_bytes,
            "the statistics add up");
    require(set.stopped == stopped &&
                (tagheap_regions_health(&set) == TAGHEAP_OK) == (stopped == 0),
            "the set knows how many banks have stopped");
    require((tagheap_regions_check(&set, NULL) != TAGHEAP_OK) == any_wrecked,
            "check sees every bank");
}

static void step(input *in)
{
    uint8_t kind = next_byte(in);
    uint8_t pick = next_byte(in);
    uint8_t value = next_byte(in);
    size_t size = 1 + (size_t)value * (kind < 128 ? 1 : 6);
    size_t alignment = kind / 8 % 4 == 3 ? (size_t)4 << pick % 8 : 1;
    size_t home = pick % set.count;
    int index = wrecked[home] ? NO_BLOCK : model_pick(&models[home], pick / 4u, true);
    if (kind == 255) {
        wreck(home);
    } else if (kind == 254) {
        list_call("reset_peaks()");
        tagheap_regions_reset_peaks(&set);
        history.peak_used_bytes = 0;
        history.least_free_bytes = SIZE_MAX;
    } else if (kind % 8 < 3 || index == NO_BLOCK) {
        allocate(kind, alignment, size);
    } else if (kind % 8 < 6) {
        resize(home, index, alignment, size);
    } else {
        release(home, index);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    input in = {bytes, count};
    uint8_t header = next_byte(&in);
    size_t bank_count = 1 + header % MAX_BANKS;
    tagheap_policy policy = (tagheap_policy)(header / MAX_BANKS % 5);
    list_call("init(%zu banks, %s fit)", bank_count, policy_name(policy));
    bool overlap = place_banks(&in, bank_count);
    memset(space, 0xEE, sizeof space);
    require(tagheap_regions_init(&set, banks, bank_count, policy) ==
                (overlap ? TAGHEAP_REGIONS_OVERLAP : TAGHEAP_OK),
            "banks are refused if and only if they overlap");
    if (overlap) {
        require(memcmp(space, space + 1, SPACE - 1) == 0 && tagheap_regions_alloc(&set, 1) == NULL,
                "a refusal writes to no bank, and leaves a set that gives nothing");
        return 0;
    }
    start_models(policy);
    judge_counters();
    for (int i = 0; i < MAX_CALLS && in.left != 0; i++) {
        step(&in);
        judge_counters();
    }
    return 0;
}
