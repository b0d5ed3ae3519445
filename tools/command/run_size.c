/* tagheap size */
#include <inttypes.h>

#include "command.h"

static void print_row(const options *given, const replay_plan *plan, size_t size, bool is_first)
{
    const char *name = policy_name(plan->policy);
    double utilisation = size != 0 ? (double)plan->trace->peak_bytes / (double)size : 0;
    if (!given->json && size == 0)
        printf("%-12s %14s\n", name, "none");
    else if (!given->json)
        printf("%-12s %14zu %11.1f%%\n", name, size, 100 * utilisation);
    else if (size == 0)
        printf("%s\n    {\"policy\": \"%s\", \"size\": null, \"utilisation\": null}",
               is_first ? "" : ",", name);
    else
        printf("%s\n    {\"policy\": \"%s\", \"size\": %zu, \"utilisation\": %.4f}",
               is_first ? "" : ",", name, size, utilisation);
}

static void report_no_room(const options *given, const replay_plan *plan)
{
    replay run;
    start_replay(&run, plan, TAGHEAP_MAX_REGION);
    if (!replay_until(&run, plan->trace->count)) {
        const trace_call *call = &plan->trace->calls[run.done];
        clear_progress();
        fprintf(stderr,
                "%s:%u: cannot allocate %" PRIu64 " bytes under %s fit, even in the largest "
                "region\n",
                given->name, (unsigned)call->line, call->size, policy_name(plan->policy));
    }
    end_replay(&run);
}

int run_size(const options *given, const replay_plan *plan)
{
    if (given->json) {
        printf("{\n  \"trace\": ");
        print_json_string(stdout, given->name);
        printf(",\n  \"alignment\": %zu,\n  \"peak_requested_bytes\": %" PRIu64
               ",\n  \"policies\": [",
               given->engine->alignment, plan->trace->peak_bytes);
    } else {
        printf("%s: %zu calls, at most %" PRIu64 " bytes live; alignment %zu\n\n", given->name,
               plan->trace->count, plan->trace->peak_bytes, given->engine->alignment);
        printf("%-12s %14s %12s\n", "policy", "region bytes", "utilisation");
    }
    bool any_fits = false;
    replay_plan each = *plan;
    int first = given->has_policy ? (int)given->policy : 0;
    int last = given->has_policy ? first : POLICIES - 1;
    for (int policy = first; policy <= last; policy++) {
        each.policy = (tagheap_policy)policy;
        size_t size = smallest_region(&each);
        clear_progress();
        print_row(given, &each, size, policy == first);
        any_fits = any_fits || size != 0;
    }
    if (given->json)
        printf("\n  ]\n}\n");
    fflush(stdout);
    if (!any_fits)
        report_no_room(given, &each);
    return any_fits ? EXIT_COMPLETED : EXIT_NO_ROOM;
}
