/* Finds sizes by trying them. */
#include "sizes.h"

/* The capacities that the last completed replay vouches for, by its margin. It is measured
 * under first fit, where it is wide and replays are slow. */
typedef struct {
    const replay_plan *plan;
    size_t lowest, highest;
} search;

static bool completes(search *known, size_t size)
{
    const replay_plan *plan = known->plan;
    replay run;
    start_replay(&run, plan, size);
    run.plan.checked = false;
    /* Where the blocks start depends on the size, and that matters to an aligned request. */
    run.measures_margin = plan->policy == TAGHEAP_FIRST_FIT &&
                          (size_t)1 << plan->trace->largest_shift <= plan->engine->alignment;
    size_t capacity = (size_t)(run.heap.end - run.heap.first);
    bool completed = (known->lowest <= capacity && capacity <= known->highest) ||
                     replay_until(&run, plan->trace->count);
    if (completed && run.measures_margin && run.done != 0) {
        known->lowest = run.margin < capacity ? capacity - run.margin : 0;
        known->highest = capacity;
    }
    end_replay(&run);
    return completed;
}

static size_t double_up(search *known)
{
    uint64_t peak = known->plan->trace->peak_bytes;
    if (peak >= TAGHEAP_MAX_REGION)
        return 0;
    for (uint64_t size = 512; size < TAGHEAP_MAX_REGION; size *= 2)
        if (size > peak && completes(known, (size_t)size))
            return (size_t)size;
    return completes(known, TAGHEAP_MAX_REGION) ? TAGHEAP_MAX_REGION : 0;
}

size_t ample_region(const replay_plan *plan)
{
    return double_up(&(search){.plan = plan});
}

/* Narrows `enough` down, given that no size up to `too_small` need be tried. */
static size_t bisect(search *known, size_t too_small, size_t enough)
{
    size_t unit = known->plan->engine->alignment;
    while (enough - too_small > unit) {
        size_t middle = (too_small + (enough - too_small) / 2 + unit - 1) / unit * unit;
        if (completes(known, middle))
            enough = middle;
        else
            too_small = middle;
    }
    return enough;
}

size_t smallest_region(const replay_plan *plan)
{
    search known = {.plan = plan};
    size_t enough = double_up(&known);
    if (enough == 0)
        return 0;
    size_t unit = plan->engine->alignment;
    size_t peak = (size_t)plan->trace->peak_bytes / unit * unit;
    return bisect(&known, peak < TAGHEAP_MIN_REGION ? TAGHEAP_MIN_REGION - unit : peak, enough);
}
