#include "replay.h"

#include <stdlib.h>
#include <sys/mman.h>

/* The checker's cost grows with the heap. Allowing it this many steps a call keeps a replay linear,
 * and still checks a small heap after every call. */
enum { CHECK_STEPS_PER_CALL = 64, PROGRESS_CALLS = 1 << 14 };

void start_replay(replay *run, const replay_plan *plan, size_t size)
{
    *run = (replay){.plan = *plan, .size = size};
    run->region = mmap(NULL, size, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    run->pointers = calloc(plan->trace->slots, sizeof *run->pointers);
    if (run->region == MAP_FAILED || run->pointers == NULL) {
        fprintf(stderr, "tagheap: the system has no memory for a region of %zu bytes\n", size);
        exit(2);
    }
    run->fault = plan->engine->init(&run->heap, run->region, size, plan->policy);
}

static void play(replay *run, const trace_call *call)
{
    void **pointer = &run->pointers[call->slot];
    if (call->kind == TRACE_FREE) {
        run->fault = run->plan.engine->free(&run->heap, *pointer);
        run->live -= *pointer != NULL;
        *pointer = NULL;
        return;
    }
    size_t size = call->size < SIZE_MAX ? (size_t)call->size : SIZE_MAX;
    void *result = run->plan.engine->realloc(&run->heap, *pointer, size);
    run->out_of_room = result == NULL && size != 0;
    run->live += result != NULL && *pointer == NULL;
    if (result != NULL)
        *pointer = result;
}

static void check_if_due(replay *run)
{
    size_t cost = run->live + run->size / run->plan.engine->alignment / 256;
    bool last = run->out_of_room || run->done + 1 == run->plan.trace->count;
    if (run->fault == TAGHEAP_OK &&
        (last || ++run->unchecked_calls >= cost / CHECK_STEPS_PER_CALL)) {
        run->fault = run->plan.engine->check(&run->heap, &run->fault_offset);
        run->unchecked_calls = 0;
        run->checks++;
    }
}

static bool is_sound(const replay *run)
{
    return !run->out_of_room && run->fault == TAGHEAP_OK;
}

bool replay_until(replay *run, size_t calls)
{
    while (is_sound(run) && run->done < calls) {
        if (run->plan.progress != NULL && run->done % PROGRESS_CALLS == 0)
            run->plan.progress(run->plan.policy, run->size, run->done, run->plan.trace->count);
        play(run, &run->plan.trace->calls[run->done]);
        if (run->plan.checked)
            check_if_due(run);
        run->done += is_sound(run);
    }
    return is_sound(run);
}

void end_replay(replay *run)
{
    munmap(run->region, run->size);
    free(run->pointers);
}

static bool completes(const replay_plan *plan, size_t size)
{
    replay run;
    start_replay(&run, plan, size);
    run.plan.checked = false;
    bool completed = replay_until(&run, plan->trace->count);
    end_replay(&run);
    return completed;
}

size_t ample_region(const replay_plan *plan)
{
    if (plan->trace->peak_bytes >= TAGHEAP_MAX_REGION)
        return 0;
    for (uint64_t size = 512; size < TAGHEAP_MAX_REGION; size *= 2)
        if (size > plan->trace->peak_bytes && completes(plan, (size_t)size))
            return (size_t)size;
    return completes(plan, TAGHEAP_MAX_REGION) ? TAGHEAP_MAX_REGION : 0;
}

/* Narrows `enough` down, given that no size up to `too_small` need be tried. */
static size_t bisect(const replay_plan *plan, size_t too_small, size_t enough)
{
    size_t unit = plan->engine->alignment;
    while (enough - too_small > unit) {
        size_t middle = (too_small + (enough - too_small) / 2 + unit - 1) / unit * unit;
        if (completes(plan, middle))
            enough = middle;
        else
            too_small = middle;
    }
    return enough;
}

size_t smallest_region(const replay_plan *plan)
{
    size_t enough = ample_region(plan);
    if (enough == 0)
        return 0;
    size_t unit = plan->engine->alignment;
    size_t peak = (size_t)plan->trace->peak_bytes / unit * unit;
    return bisect(plan, peak < TAGHEAP_MIN_REGION ? TAGHEAP_MIN_REGION - unit : peak, enough);
}
