#include "replay.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

/* The checker's cost grows with the heap. Allowing it this many steps a call keeps a replay linear,
 * and still checks a small heap after every call. */
enum { CHECK_STEPS_PER_CALL = 64, PROGRESS_CALLS = 1 << 14 };

/* The last replay's memory serves the next, since page faults would take longer than the calls. */
static mapping spare;

static mapping take_memory(size_t bytes)
{
    mapping taken = spare;
    spare = (mapping){0};
    if (taken.bytes >= bytes)
        return taken;
    if (taken.start != NULL)
        munmap(taken.start, taken.bytes);
    void *start = mmap(NULL, bytes, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    return (mapping){start != MAP_FAILED ? start : NULL, bytes};
}

void start_replay_at(replay *run, const replay_plan *plan, size_t offset, size_t size,
                     size_t max_size)
{
    size_t alignment = (size_t)1 << plan->trace->largest_shift;
    uint64_t bytes = (uint64_t)alignment + offset + size;
    *run = (replay){.plan = *plan, .size = size, .margin = SIZE_MAX};
    run->memory = take_memory(bytes < SIZE_MAX ? (size_t)bytes : SIZE_MAX);
    run->blocks = calloc(plan->trace->slots, sizeof *run->blocks);
    if (run->memory.start == NULL || run->blocks == NULL) {
        fprintf(stderr, "tagheap: the system has no memory for a region of %zu bytes\n", size);
        exit(2);
    }
    run->region = run->memory.start + -(uintptr_t)run->memory.start % alignment + offset;
    run->fault = plan->engine->init(&run->heap, run->region, size, max_size, plan->policy);
}

void start_replay(replay *run, const replay_plan *plan, size_t size)
{
    start_replay_at(run, plan, 0, size, size);
}

static void narrow_margin(replay *run, size_t margin)
{
    run->margin = margin < run->margin ? margin : run->margin;
}

uint64_t bytes_asked(const replay_plan *plan, const trace_call *call)
{
    const recorded_build *build = &plan->trace->build;
    uint64_t alignment = UINT64_C(1) << call->shift, unit = plan->engine->alignment;
    if (build->lead == 0 || call->size > TAGHEAP_MAX_REGION)
        return call->size;
    return build->lead + (alignment > unit ? alignment - unit : 0) + call->size + build->tail;
}

/* A new block if `ptr` is NULL. */
static void *ask_library(replay *run, void *ptr, size_t alignment, uint64_t bytes)
{
    const engine *library = run->plan.engine;
    size_t size = bytes < SIZE_MAX ? (size_t)bytes : SIZE_MAX;
    if (run->measures_margin)
        narrow_margin(run, library->margin_before(&run->heap, ptr, alignment, size));
    void *result = ptr == NULL ? library->aligned_alloc(&run->heap, alignment, size)
                               : library->realloc(&run->heap, ptr, size);
    if (run->measures_margin)
        narrow_margin(run, library->margin_after(&run->heap));
    return result;
}

/* As the recorded build does. A debug build aligns the data within a larger block. */
static void *request(replay *run, const trace_call *call, replay_block *block)
{
    const recorded_build *build = &run->plan.trace->build;
    size_t alignment = (size_t)1 << call->shift;
    uint64_t in_place =
        call->size <= TAGHEAP_MAX_REGION ? block->lead + call->size + build->tail : call->size;
    if (block->start != NULL && (build->moves_at == 0 || in_place <= run->plan.engine->usable_size(
                                                                         &run->heap, block->start)))
        return ask_library(run, block->start, 1, in_place);
    void *start =
        ask_library(run, NULL, build->lead == 0 ? alignment : 1, bytes_asked(&run->plan, call));
    if (start == NULL)
        return NULL;
    run->fault = run->plan.engine->free(&run->heap, block->start);
    block->lead =
        build->lead != 0 ? build->lead + -((uintptr_t)start + build->lead) % alignment : 0;
    return start;
}

static void play(replay *run, const trace_call *call)
{
    replay_block *block = &run->blocks[call->slot];
    if (call->kind == TRACE_FREE) {
        run->fault = run->plan.engine->free(&run->heap, block->start);
        run->live -= block->start != NULL;
        block->start = NULL;
        return;
    }
    void *result = request(run, call, block);
    run->out_of_room = result == NULL && call->size != 0;
    run->live += result != NULL && block->start == NULL;
    if (result != NULL)
        block->start = result;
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
    if (spare.start != NULL)
        munmap(spare.start, spare.bytes);
    spare = run->memory;
    free(run->blocks);
}
