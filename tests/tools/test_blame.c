/* One mistake in a random heap of a debug build, and whom the dump and the fault hook blame for it. */
#include <stdlib.h>

#include "../unit/test.h"
#include "dump/dump.h"

#include "debug_heap.h"

#ifndef HEAPS
#define HEAPS 250
#endif
enum { BLOCKS = 24, LONGEST_RUN = 400, FURTHEST_STORE = 130 };
typedef enum { SHORT_OVERRUN, RUN_UP, RUN_DOWN, SINGLE_STORE, MISTAKES } mistake;

/* The last call of the fault hook, and what it could see. */
typedef struct {
    tagheap_status status;
    void *ptr;
    tagheap_block_info block;
    unsigned calls;
    uint8_t watched_value;
} hook_call;

static hook_call heard;
static const uint8_t *watched_byte;

void tagheap_freertos_fault(tagheap_status status, void *ptr)
{
    heard = (hook_call){status, ptr, tagheap_freertos_describe(ptr), heard.calls + 1,
                        watched_byte != NULL ? *watched_byte : 0};
}

static uint8_t *blocks[BLOCKS];
static size_t sizes[BLOCKS];

static void make_random_heap(uint64_t *seed)
{
    restart_debug_heap();
    memset(blocks, 0, sizeof blocks);
    for (unsigned calls = 2 + next_random(seed) % 80; calls != 0; calls--) {
        unsigned i = calls != 1 ? next_random(seed) % BLOCKS : 0;
        vPortFree(blocks[i]);
        sizes[i] = 1 + next_random(seed) % (i % 4 == 3 ? 400 : 60);
        blocks[i] = i == 0 || calls % 4 != 0 ? memset(pvPortMalloc(sizes[i]), 'a', sizes[i]) : NULL;
    }
}

/* Whether a byte is one that the heap knows the right value of: a tag, a record or a canary. */
static bool is_watched(const uint8_t *at)
{
    for (size_t i = 0; i < BLOCKS; i++)
        if (blocks[i] != NULL && ((at >= start_of_block(blocks[i]) - 4 && at < blocks[i]) ||
                                  (at >= blocks[i] + sizes[i] && at < end_of_block(blocks[i]))))
            return true;
    return false;
}

/* Writes zeros, text or noise. False if it has changed no byte that is watched. */
static bool make_mistake(mistake kind, size_t guilty, uint64_t *seed)
{
    uint8_t *data = blocks[guilty], *from = data + sizes[guilty];
    size_t count = 1 + next_random(seed) % (next_random(seed) % 2 != 0 ? 24 : LONGEST_RUN);
    if (kind == SHORT_OVERRUN)
        count = 1 + next_random(seed) % (size_t)(end_of_block(data) - from);
    if (kind == RUN_DOWN)
        from = data - count;
    if (kind == SINGLE_STORE) {
        count = (size_t)1 << next_random(seed) % 4;
        from += next_random(seed) % FURTHEST_STORE;
        from += -(uintptr_t)from % count;
        for (size_t i = 0; i < BLOCKS;
             i++) /* past the next block's start, it reads as that one's own */
            if (blocks[i] > data && blocks[i] < from + count)
                return false;
    }
    bool watched[LONGEST_RUN], has_changed = false;
    for (size_t i = 0; i < count; i++)
        watched[i] = is_watched(from + i);
    for (size_t i = 0, style = next_random(seed) % 3; i < count; i++) {
        uint8_t value = (uint8_t)(style == 0 ? 0 : style == 1 ? 'x' : next_random(seed));
        has_changed |= watched[i] && from[i] != value;
        from[i] = value;
    }
    return has_changed;
}

static bool inspect(dump_report *report)
{
    static dump_image image;
    static dump_heaps found;
    char problem[MAX_PROBLEM];
    dump_hints hints = {NULL, true, (uintptr_t)debug_ram, 0};
    return open_image(&image, debug_ram_with_handle(), DEBUG_RAM_BYTES, &hints, problem) &&
           find_heaps(&found, &image, &hints, problem) &&
           examine_dump(report, &found.heaps[0], TAGHEAP_BEST_FIT);
}

static bool is_suspect(const dump_report *report, const uint8_t *start)
{
    for (size_t i = 0; i < report->suspect_count; i++)
        if (debug_ram + report->suspects[i].offset == start)
            return report->suspects[i].record.owner.callers[0] != 0;
    return false;
}

TEST(no_dump_has_a_wrong_culprit_and_nearly_all_have_the_true_one_with_its_owner)
{
    unsigned tried[MISTAKES] = {0}, listed[MISTAKES] = {0}, named[MISTAKES] = {0};
    for (uint64_t number = 1, seed; number <= MISTAKES * (uint64_t)HEAPS; number++) {
        seed = number;
        make_random_heap(&seed);
        size_t guilty = next_random(&seed) % BLOCKS;
        guilty = blocks[guilty] != NULL ? guilty : 0;
        mistake kind = (mistake)(number % MISTAKES);
        const uint8_t *start = start_of_block(blocks[guilty]);
        dump_report report;
        if (!make_mistake(kind, guilty, &seed))
            continue;
        bool is_read = inspect(&report);
        CHECK(!is_read || report.fault != NULL);
        CHECK(!is_read || !report.has_culprit || is_suspect(&report, start));
        tried[kind]++;
        listed[kind] += is_read && is_suspect(&report, start);
        named[kind] += is_read && report.has_culprit;
    }
    for (int kind = 0; kind < MISTAKES; kind++) {
        if (getenv("FIGURES") != NULL)
            fprintf(stderr, "mistake %d: %u tried, %u listed, %u named\n", kind, tried[kind],
                    listed[kind], named[kind]);
        CHECK(tried[kind] > HEAPS / 2 && listed[kind] >= 0.98 * tried[kind]);
    }
    CHECK(named[SHORT_OVERRUN] >= 0.98 * tried[SHORT_OVERRUN]);
}

TEST(the_fault_hook_accuses_no_victim)
{
    unsigned reports = 0;
    for (uint64_t number = 1, seed; number <= MISTAKES * (uint64_t)HEAPS; number++) {
        seed = number;
        make_random_heap(&seed);
        if (!make_mistake((mistake)(number % MISTAKES), 0, &seed))
            continue;
        /* Each call finds the heap as the mistake left it, since none is freed. */
        for (size_t i = 0; i < BLOCKS; i++) {
            heard = (hook_call){0};
            if (blocks[i] != NULL)
                (void)pvPortRealloc(blocks[i], SIZE_MAX);
            bool accuses = heard.status == TAGHEAP_OVERRUN || heard.status == TAGHEAP_UNDERRUN;
            CHECK(!accuses || heard.ptr == blocks[0] || heard.block.other_suspect == blocks[0]);
            reports += accuses;
        }
    }
    CHECK(reports > HEAPS);
}

TEST(an_overrun_is_told_when_the_block_above_is_freed)
{
    restart_debug_heap();
    uint8_t *guilty = pvPortMalloc(16), *victim = pvPortMalloc(16);
    memset(guilty, 'x', 32);
    vPortFree(victim);
    CHECK(heard.status == TAGHEAP_OVERRUN && heard.ptr == guilty && heard.block.size == 16);
    CHECK(heard.block.other_suspect == NULL && heard.block.owner != 0);
}

TEST(a_run_that_joins_two_blocks_names_both)
{
    restart_debug_heap();
    uint8_t *lower = pvPortMalloc(16), *upper = pvPortMalloc(16);
    memset(lower, 'x', (size_t)(upper + 16 - lower));
    vPortFree(upper);
    CHECK(heard.status == TAGHEAP_OVERRUN_OR_UNDERRUN && heard.ptr == lower &&
          heard.block.other_suspect == upper);
    dump_report report;
    CHECK(inspect(&report) && !report.has_culprit && report.suspect_count == 2);
}

TEST(a_write_after_free_is_still_there_when_the_hook_is_called)
{
    for (int is_realloc = 0; is_realloc < 2; is_realloc++) {
        restart_debug_heap();
        uint8_t *small = pvPortMalloc(1), *stale = pvPortMalloc(400), *fence = pvPortMalloc(1);
        vPortFree(stale);
        stale[20] = 1;
        watched_byte = &stale[20];
        heard.calls = 0;
        CHECK(pvPortRealloc(is_realloc ? small : NULL, 400) == stale && fence != NULL);
        CHECK(heard.status == TAGHEAP_WRITE_AFTER_FREE && heard.ptr == stale && heard.calls == 1);
        CHECK(heard.watched_value == 1);
    }
}

/* As FreeRTOS starts a task's block: the saved stack pointer, two list items, a priority, the stack and the name. */
static uintptr_t *make_task(const uint8_t *stack)
{
    uintptr_t *task = pvPortCalloc(16, sizeof *task);
    task[0] = (uintptr_t)stack + 100;
    task[4] = task[9] = (uintptr_t)task;
    task[12] = (uintptr_t)stack;
    memcpy(&task[13], "sensor", 7);
    return task;
}

TEST(a_tasks_stack_is_said_to_have_overflowed)
{
    for (size_t depth = 24; depth < 400; depth += 40) {
        restart_debug_heap();
        CHECK(pvPortMalloc(400) != NULL);
        uint8_t *stack = pvPortMalloc(512);
        uintptr_t *task = make_task(stack);
        memset(stack - depth, 0x11, depth);
        dump_report report;
        CHECK(inspect(&report));
        const dump_suspect *last = &report.suspects[report.suspect_count - 1];
        CHECK(strcmp(last->mistake, "stack overflow") == 0 &&
              strcmp(last->stack_of, "sensor") == 0);
        task[0] = (uintptr_t)stack - depth;
        CHECK(inspect(&report) && report.has_culprit && report.suspects[0].is_stack);
    }
}

TEST(a_frame_that_steps_over_a_stacks_canary_does_not_convict_the_block_below)
{
    restart_debug_heap();
    uint8_t *below = pvPortMalloc(400), *stack = pvPortMalloc(512);
    CHECK(make_task(stack) != NULL);
    memset(end_of_block(below) - 12, 0x11, 4);
    dump_report report;
    CHECK(inspect(&report) && !report.has_culprit && report.suspect_count == 2 &&
          report.suspects[1].is_stack);
}
