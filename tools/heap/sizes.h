/* How large a region must be. docs/sizing.md has the arguments. Each gives 0 if there is none. */
#ifndef HEAP_SIZES_H
#define HEAP_SIZES_H

#include "replay.h"

/* smallest.c */
/* The first size, doubling from the trace's peak, that completes it. */
size_t ample_region(const replay_plan *plan);
/* A size that completes the trace where one unit less does not. */
size_t smallest_region(const replay_plan *plan);

/* bounds.c */
/* A region's capacity is the number of units that its blocks share. */
uint64_t region_for_capacity(const engine *library, uint64_t capacity);
/* Bisects to a size that has the capacity by that rule; the largest region if none has. */
typedef uint64_t capacity_rule(const engine *library, size_t size);
size_t size_with_capacity(const engine *library, capacity_rule *capacity_of, uint64_t capacity);

/* All that is known of a program, in requested bytes. */
typedef struct {
    uint64_t live, smallest, largest;
    uint64_t alignment; /* the largest of any request */
} demand;

demand demand_of(const trace *played);
/* Capacities in which no request fails, whatever the order. The first is for first fit with no
 * realloc and no aligned request; the second for any calls. */
uint64_t capacity_by_levels(const engine *library, const demand *most);
uint64_t capacity_by_holes(const engine *library, tagheap_policy policy, const demand *most);

/* safe.c */
/* Every region of this size or more, at any address, completes the trace. The search may end early
 * once it is near `smallest`. */
size_t safe_region(const replay_plan *plan, const demand *most, size_t smallest);

#endif
