/* The safe size, against brute force on seeded small traces. */
#include "../unit/test.h"
#include "heap/sizes.h"

enum { CALLS = 40, SLOTS = 9, TRACES = 60 };

static trace random_trace(trace_call *calls, uint64_t seed, bool aligned)
{
    trace made = {.calls = calls, .count = 4 + next_random(&seed) % (CALLS - 4), .slots = SLOTS};
    uint64_t sizes[SLOTS] = {0};
    uint64_t live = 0;
    uint32_t range = 40U << next_random(&seed) % 6;
    for (size_t i = 0; i < made.count; i++) {
        uint32_t slot = 1 + next_random(&seed) % (SLOTS - 1);
        unsigned kind = sizes[slot] == 0         ? TRACE_ALLOC
                        : next_random(&seed) % 3 ? TRACE_FREE
                                                 : TRACE_REALLOC;
        unsigned shift = aligned && kind == TRACE_ALLOC ? next_random(&seed) % 8 : 0;
        uint64_t size = kind != TRACE_FREE ? 1 + next_random(&seed) % range : 0;
        calls[i] = (trace_call){size, slot & 15, shift & 7, 1, kind & 3};
        live = live - sizes[slot] + size;
        sizes[slot] = size;
        made.peak_bytes = live > made.peak_bytes ? live : made.peak_bytes;
        made.largest_shift = shift > made.largest_shift ? shift : made.largest_shift;
    }
    return made;
}

static bool completes_at(const replay_plan *plan, size_t offset, size_t size)
{
    replay run;
    start_replay_at(&run, plan, offset, size, size);
    bool completed = replay_until(&run, plan->trace->count);
    end_replay(&run);
    return completed;
}

/* Each start, with the least and the most padding, and each size in steps of half a unit. */
static bool some_region_fails(const replay_plan *plan, size_t from, size_t to)
{
    size_t unit = plan->engine->alignment;
    size_t starts = (size_t)1 << plan->trace->largest_shift;
    for (size_t size = from; size < to; size += unit / 2)
        for (size_t offset = 0; offset < starts; offset += unit)
            if (!completes_at(plan, offset + size / (unit / 2) % 2, size))
                return true;
    return false;
}

static void try_traces(tagheap_policy policy, bool aligned, unsigned count)
{
    for (unsigned seed = 1; seed <= count; seed++) {
        trace_call calls[CALLS];
        trace made = random_trace(calls, seed, aligned);
        replay_plan plan = {&made, seed % 2 ? &engine_8 : &engine_16, policy, false, NULL};
        demand most = demand_of(plan.trace);
        size_t safe = safe_region(&plan, &most, smallest_region(&plan));
        CHECK(safe != 0 && !some_region_fails(&plan, safe, 2 * safe));
        CHECK(completes_at(&plan, 1, safe) && completes_at(&plan, 1, 100 * safe));
        /* It is not merely large: something just below it does fail. */
        CHECK(safe < TAGHEAP_MIN_REGION + 64 || some_region_fails(&plan, safe - 64, safe));
    }
}

TEST_EACH_POLICY(no_region_from_the_safe_size_up_fails)
{
    try_traces(policy, false, TRACES);
}

TEST_EACH_POLICY(nor_does_one_at_any_address_with_aligned_requests)
{
    try_traces(policy, true, TRACES / 4);
}
