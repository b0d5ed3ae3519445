/* tagheap worst-case */
#include <inttypes.h>

#include "command.h"

static void print_bound(const options *given, const char *key, uint64_t capacity)
{
    uint64_t size = region_for_capacity(given->engine, capacity);
    if (given->json)
        json_size(key, size);
    else if (size != 0)
        printf(" %18" PRIu64, size);
    else
        printf(" %18s", "over 4 GiB");
}

/* True if some region is large enough. */
static bool print_row(const options *given, tagheap_policy policy, const demand *most)
{
    uint64_t any = capacity_by_holes(given->engine, policy, most);
    uint64_t by_levels = capacity_by_levels(given->engine, most);
    bool has_levels = policy == TAGHEAP_FIRST_FIT && most->alignment <= given->engine->alignment;
    uint64_t without_realloc = has_levels && by_levels < any ? by_levels : any;
    if (given->json) {
        json_object(NULL);
        json_text("policy", policy_name(policy));
    } else {
        printf("%-12s", policy_name(policy));
    }
    print_bound(given, "without_realloc", without_realloc);
    print_bound(given, "with_realloc", any);
    if (given->json)
        json_end();
    else
        putchar('\n');
    return region_for_capacity(given->engine, without_realloc) != 0;
}

int run_worst_case(const options *given, const trace *played, const demand *most)
{
    if (given->json)
        json_object(NULL);
    print_figure(given, "alignment", given->engine->alignment);
    print_figure(given, "peak_requested_bytes", most->live);
    print_figure(given, "smallest_request", most->smallest);
    print_figure(given, "largest_request", most->largest);
    if (most->alignment > given->engine->alignment)
        print_figure(given, "largest_alignment", most->alignment);
    if (given->json)
        json_array("policies");
    else
        printf("\nRegion bytes in which no request fails, in any order of calls\n%-12s %18s %18s\n",
               "policy", "without realloc", "with realloc");
    bool fits = print_row(given, given->policy, most);
    if (!given->has_policy)
        fits |= print_row(given, TAGHEAP_BOUNDED_FIT, most);
    if (given->json)
        json_end();
    return print_verdict(given, played, fits,
                         given->path == NULL ? ""
                                             : "\nThis holds only within the trace's peak, and "
                                               "between its smallest and largest request.\n");
}
