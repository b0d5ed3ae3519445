/* The safe size. Every capacity from some bound up is known to be enough. A replay just below that
 * bound, if it completes, vouches for its margin as well, and so moves the bound down. */
#include <stdlib.h>

#include "sizes.h"

/* The search ends at the first replay that fails. It also ends, with a size that is larger than need
 * be, after so many replays or, if that is more, so many calls. */
enum { MAX_REPLAYS = 200, MAX_CALLS = 20000000 };
/* With aligned requests it takes a replay for each place where the region may start. Past
 * MAX_CALLS, that is done only for so many places, and up to so many calls. */
enum { MAX_PLACES = 1024, MAX_FIRST_ROUND = 1500000000 };

/* Enough if every request were cut from the top. Bounded fit is sure of it only at twice the size. */
static uint64_t capacity_without_reuse(const replay_plan *plan)
{
    uint64_t sum = 0;
    uint64_t largest = 0;
    for (size_t i = 0; i < plan->trace->count && sum < TAGHEAP_MAX_REGION; i++) {
        const trace_call *call = &plan->trace->calls[i];
        uint64_t step = (UINT64_C(1) << call->shift) / plan->engine->alignment;
        uint64_t units =
            units_for(plan->engine, bytes_asked(plan, call)) + (step > 1 ? step + 1 : 0);
        sum += call->kind != TRACE_FREE ? units : 0;
        largest = units > largest ? units : largest;
    }
    return sum + (plan->policy == TAGHEAP_BOUNDED_FIT ? largest : 0) + 2;
}

/* These replays all have the list heads of the largest region, so their blocks start at one place. */
static uint64_t capacity_of(const engine *library, size_t size)
{
    static _Alignas(16) char start[16];
    tagheap heap;
    library->describe(&heap, start, size, TAGHEAP_MAX_REGION, TAGHEAP_FIRST_FIT);
    return (uint64_t)(heap.end - heap.first);
}

/* In calls. Init clears a bit for each unit, and reading the handle is not free either. */
static uint64_t cost_of_replay(const replay_plan *plan, uint64_t capacity)
{
    return plan->trace->count + capacity / 1024 + 32;
}

/* Moves `bound` down for regions that start `place` units past a multiple of the alignments. */
static bool lower(const replay_plan *plan, size_t place, uint64_t *bound)
{
    size_t size = size_with_capacity(plan->engine, capacity_of, *bound - 1);
    if (capacity_of(plan->engine, size) != *bound - 1)
        return false;
    replay run;
    start_replay_at(&run, plan, place * plan->engine->alignment, size, TAGHEAP_MAX_REGION);
    run.plan.checked = false;
    run.measures_margin = true;
    bool completed = replay_until(&run, plan->trace->count);
    if (completed)
        *bound = run.margin < *bound - 1 ? *bound - 1 - run.margin : 1;
    end_replay(&run);
    return completed;
}

/* Works always on the place whose bound is highest, since that is the answer so far. */
static uint64_t descend(const replay_plan *plan, uint64_t *bounds, size_t places, uint64_t goal)
{
    uint64_t replays = 0;
    uint64_t calls = 0;
    /* Worst fit's margins are too narrow for more replays to bring it much nearer. */
    uint64_t most_replays = places + (plan->policy != TAGHEAP_WORST_FIT ? MAX_REPLAYS : 0);
    for (;;) {
        uint64_t highest = 0;
        for (size_t place = 0; place < places; place++)
            highest = bounds[place] > highest ? bounds[place] : highest;
        for (size_t place = 0; place < places; place++) {
            if (bounds[place] != highest)
                continue;
            bool spent = calls >= MAX_CALLS && replays >= places &&
                         (replays >= most_replays || highest <= goal);
            if (spent || !lower(plan, place, &bounds[place]))
                return highest;
            replays++;
            calls += cost_of_replay(plan, highest);
        }
        calls += places / 16;
    }
}

size_t safe_region(const replay_plan *plan, const demand *most, size_t smallest)
{
    const engine *library = plan->engine;
    uint64_t bound = capacity_without_reuse(plan);
    uint64_t other = capacity_by_holes(library, plan->policy, most);
    bound = other < bound ? other : bound;
    /* No region has a larger capacity than this, so above it there is nothing to show. */
    uint64_t limit = capacity_of(library, TAGHEAP_MAX_REGION) + 1;
    bound = limit < bound ? limit : bound;

    size_t places =
        most->alignment > library->alignment ? (size_t)most->alignment / library->alignment : 1;
    uint64_t first_round = places * cost_of_replay(plan, bound);
    bool affordable = first_round <= (places <= MAX_PLACES ? MAX_FIRST_ROUND : MAX_CALLS);
    uint64_t *bounds = affordable ? malloc(places * sizeof *bounds) : NULL;
    if (bounds != NULL) {
        for (size_t place = 0; place < places; place++)
            bounds[place] = bound;
        bound = descend(plan, bounds, places, (smallest + smallest / 200) / library->alignment);
    }
    free(bounds);
    return (size_t)region_for_capacity(library, bound);
}
