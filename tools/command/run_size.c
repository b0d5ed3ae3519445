/* tagheap size */
#include <inttypes.h>
#include <math.h>

#include "command.h"

static void print_size(size_t size)
{
    printf(size != 0 ? " %14zu" : "           none", size);
}

static void print_row(const options *given, const replay_plan *plan, size_t safe, size_t size)
{
    double utilisation = size != 0 ? (double)plan->trace->peak_bytes / (double)size : 0;
    if (given->json) {
        json_object(NULL);
        json_text("policy", policy_name(plan->policy));
        json_size("safe_size", safe);
        json_size("size", size);
        json_ratio("utilisation", size != 0 ? utilisation : NAN);
        json_end();
    } else {
        printf("%-12s", policy_name(plan->policy));
        print_size(safe);
        print_size(size);
        printf(size != 0 ? " %11.1f%%\n" : "\n", 100 * utilisation);
    }
    fflush(stdout);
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

int run_size(const options *given, const replay_plan *plan, const demand *most)
{
    if (given->json) {
        json_object(NULL);
        print_reading(given, plan->trace);
        json_number("alignment", given->engine->alignment);
        json_number("peak_requested_bytes", plan->trace->peak_bytes);
        json_array("policies");
    } else {
        printf("%s: %zu calls, at most %" PRIu64 " bytes live; alignment %zu\n\n", given->name,
               plan->trace->count, plan->trace->peak_bytes, given->engine->alignment);
        printf("%-12s %14s %14s %12s\n", "policy", "safe size",
               plan->trace->doubt != NULL ? "at least" : "smallest found", "utilisation");
    }
    bool any_fits = false;
    replay_plan each = *plan;
    int first = given->has_policy ? (int)given->policy : 0;
    int last = given->has_policy ? first : POLICIES - 1;
    for (int policy = first; policy <= last; policy++) {
        each.policy = (tagheap_policy)policy;
        size_t size = smallest_region(&each);
        size_t safe = size != 0 && plan->trace->doubt == NULL ? safe_region(&each, most, size) : 0;
        clear_progress();
        print_row(given, &each, safe, size);
        any_fits = any_fits || size != 0;
    }
    if (given->json) {
        json_end();
        json_text("drop_in_policy", "segregated");
    } else {
        puts("\ntagheap_malloc.c and heap_tagheap.c use segregated fit, unless built for another.");
    }
    int status = print_verdict(
        given, plan->trace, any_fits,
        "Ship the safe size: that many bytes or more, at any address, complete this trace.\n");
    if (!any_fits)
        report_no_room(given, &each);
    return status;
}
