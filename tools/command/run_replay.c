/* tagheap replay */
#include <inttypes.h>

#include "command.h"

static void report_stop(const options *given, const replay *run, const tagheap_stats *stats)
{
    const trace_call *call = &run->plan.trace->calls[run->done];
    fprintf(stderr, "%s:%u: ", given->name, (unsigned)call->line);
    if (run->fault != TAGHEAP_OK)
        fprintf(stderr, "heap fault at offset %zu: %s\n", run->fault_offset,
                tagheap_status_text(run->fault));
    else
        fprintf(stderr,
                "cannot allocate %" PRIu64 " bytes: %zu bytes are free, and the largest "
                "free block is %zu\n",
                call->size, stats->free_bytes, stats->largest_free);
}

static void print_outcome(const options *given, const replay *run, const tagheap_stats *stats)
{
    const trace *played = run->plan.trace;
    bool completed = run->done == played->count;
    if (given->json) {
        json_object(NULL);
        print_reading(given, played);
        json_text("policy", policy_name(given->policy));
        json_bool("completed", completed);
    } else {
        printf("%s under %s fit: %s\n", given->name, policy_name(given->policy),
               completed ? "completed" : "stopped");
    }
    if (!completed) {
        print_figure(given, "failed_line", played->calls[run->done].line);
        print_figure(given, "failed_size", played->calls[run->done].size);
    }
    print_figure(given, "calls", run->done);
    print_figure(given, "checker_runs", run->checks);
    print_figure(given, "alignment", given->engine->alignment);
    print_figure(given, "peak_requested_bytes", played->peak_bytes);
#define PRINT_STAT(field) print_figure(given, #field, stats->field)
    PRINT_STAT(capacity);
    PRINT_STAT(peak_used_bytes);
    PRINT_STAT(used_bytes);
    PRINT_STAT(free_bytes);
    PRINT_STAT(overhead_bytes);
    PRINT_STAT(live_blocks);
    PRINT_STAT(free_blocks);
    PRINT_STAT(largest_free);
    PRINT_STAT(smallest_free);
    PRINT_STAT(failed_requests);
}

/* How many calls come before the map. */
static size_t map_moment(const options *given, const replay *run)
{
    const trace *played = run->plan.trace;
    if (given->at_line == 0)
        return run->done < played->count ? run->done : played->peak_calls;
    size_t calls = 0;
    while (calls < run->done && played->calls[calls].line <= given->at_line)
        calls++;
    return calls;
}

int run_replay(const options *given, const replay_plan *plan)
{
    if (given->at_line > plan->trace->lines) {
        fprintf(stderr, "tagheap: --at %" PRIu64 ": %s ends at line %" PRIu64 "\n", given->at_line,
                given->name, plan->trace->lines);
        return EXIT_BAD_INPUT;
    }
    size_t size = given->size != 0 ? given->size : ample_region(plan);
    size = size != 0 ? size : TAGHEAP_MAX_REGION;

    replay run;
    start_replay(&run, plan, size);
    run.plan.checked = true;
    bool completed = replay_until(&run, plan->trace->count);
    bool sound = run.fault == TAGHEAP_OK;
    bool drawn = given->svg == NULL || !sound || draw_replay(given, plan, size, run.done);
    clear_progress();

    tagheap_stats stats = sound ? plan->engine->get_stats(&run.heap) : (tagheap_stats){0};
    print_outcome(given, &run, &stats);
    if (given->map && sound)
        print_map(given, plan, size, map_moment(given, &run));
    if (given->json)
        json_end();
    fflush(stdout);
    if (!completed)
        report_stop(given, &run, &stats);
    end_replay(&run);
    return !sound      ? EXIT_HEAP_FAULT
           : !drawn    ? EXIT_BAD_INPUT
           : completed ? EXIT_COMPLETED
                       : EXIT_NO_ROOM;
}
