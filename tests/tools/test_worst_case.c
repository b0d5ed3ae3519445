/* The bounds for any order of calls, against programs that fragment on purpose. */
#include <stdlib.h>

#include "../unit/test.h"
#include "heap/sizes.h"

enum { MAX_BLOCKS = 4096 };

/* A program that keeps to its demand, in a region of just the bound. */
typedef struct {
    const engine *library;
    demand most;
    tagheap heap;
    uint8_t *region;
    size_t size, reach; /* how far into the region any block has come */
    uint64_t live;
    size_t count;
    struct held {
        uint8_t *data;
        size_t size;
    } blocks[MAX_BLOCKS];
} adversary;

static adversary *begin(const engine *library, tagheap_policy policy, demand most,
                        uint64_t capacity)
{
    static adversary a;
    free(a.region);
    a = (adversary){library, most, .size = (size_t)region_for_capacity(library, capacity)};
    a.region = malloc(a.size + 1);
    CHECK(library->init(&a.heap, a.region + 1, a.size, a.size, policy) == TAGHEAP_OK);
    return &a;
}

/* Resizes a block, or at index `count` makes one. False if the demand does not allow it. */
static bool ask(adversary *a, size_t index, size_t size)
{
    CHECK(index < MAX_BLOCKS && size >= a->most.smallest && size <= a->most.largest);
    struct held old = index < a->count ? a->blocks[index] : (struct held){0};
    if (a->live - old.size + size > a->most.live)
        return false;
    uint8_t *data = a->library->realloc(&a->heap, old.data, size);
    CHECK(data != NULL);
    a->blocks[index] = (struct held){data, size};
    a->count += index == a->count;
    a->live += size - old.size;
    size_t end = (size_t)(data - a->region) + size;
    a->reach = end > a->reach ? end : a->reach;
    return true;
}

static void drop(adversary *a, size_t index)
{
    CHECK(a->library->free(&a->heap, a->blocks[index].data) == TAGHEAP_OK);
    a->live -= a->blocks[index].size;
    a->blocks[index] = a->blocks[--a->count];
}

static int by_address(const void *left, const void *right)
{
    const uint8_t *first = ((const struct held *)left)->data;
    const uint8_t *second = ((const struct held *)right)->data;
    return (first > second) - (first < second);
}

/* Frees every block that it can without opening a hole in which `size` fits. */
static void thin_out(adversary *a, size_t size)
{
    qsort(a->blocks, a->count, sizeof *a->blocks, by_address);
    uint8_t *kept_from = a->blocks[a->count - 1].data;
    for (size_t i = a->count - 1; i-- > 1;) {
        const struct held *below = &a->blocks[i - 1];
        if ((size_t)(kept_from - below->data) - below->size < size + 2 * (size_t)BLOCK_TAG_BYTES)
            drop(a, i);
        else
            kept_from = a->blocks[i].data;
    }
}

/* Robson's way: fill up with one size, keep just enough to spoil the space for the next, repeat. */
static void climb(adversary *a)
{
    for (size_t size = (size_t)a->most.smallest; size <= a->most.largest; size += size / 2 + 8) {
        if (a->count > 2)
            thin_out(a, size);
        while (ask(a, a->count, size))
            ;
    }
}

/* Each largest block shrinks to a smallest, once the next stands behind it. */
static void shrink_each(adversary *a)
{
    while (ask(a, a->count, (size_t)a->most.largest))
        if (a->count > 1)
            ask(a, a->count - 2, (size_t)a->most.smallest);
}

/* The same with no realloc. Under bounded fit a small request goes to the lowest class, so it takes
 * the end of the newest hole once the rest of that is filled. */
static void pin_each_hole(adversary *a)
{
    size_t smallest = (size_t)a->most.smallest;
    size_t largest = (size_t)a->most.largest;
    size_t filler = largest - (size_t)units_for(a->library, smallest) * a->library->alignment;
    ask(a, 0, largest);
    while (ask(a, a->count, largest)) {
        drop(a, a->count - 2);
        size_t guard = a->count - 1;
        if (!ask(a, a->count, filler) || !ask(a, a->count, smallest))
            return;
        drop(a, guard + 1);
        struct held pin = a->blocks[guard + 1];
        a->blocks[guard + 1] = a->blocks[guard];
        a->blocks[guard] = pin;
    }
}

static void flail(adversary *a, uint64_t seed, bool resizes)
{
    for (int call = 0; call < 4000; call++) {
        uint64_t span = a->most.largest - a->most.smallest;
        size_t size = (size_t)(a->most.smallest + (span >> next_random(&seed) % 12));
        size_t index = a->count != 0 ? next_random(&seed) % a->count : 0;
        if (ask(a, resizes && call % 3 == 0 ? index : a->count, size))
            continue;
        if (call % 64 == 0)
            thin_out(a, size);
        drop(a, index % a->count);
    }
}

static const demand demands[] = {
    {16384, 8, 1000, 1}, {3000, 1, 200, 1}, {20000, 100, 3000, 1}, {9000, 9, 500, 1}};
enum { CASES = 2 * sizeof demands / sizeof *demands };

TEST(first_fit_withstands_robsons_adversary)
{
    for (unsigned i = 0; i < CASES; i++) {
        const engine *library = i % 2 ? &engine_8 : &engine_16;
        uint64_t capacity = capacity_by_levels(library, &demands[i / 2]);
        adversary *a = begin(library, TAGHEAP_FIRST_FIT, demands[i / 2], capacity);
        climb(a);
        CHECK(a->reach > a->size / 6 && a->reach > 2 * a->most.live);
        flail(a, i + 1, false);
    }
}

TEST_EACH_POLICY(the_bound_by_holes_withstands_any_calls)
{
    for (unsigned i = 0; i < CASES; i++) {
        const engine *library = i % 2 ? &engine_8 : &engine_16;
        uint64_t capacity = capacity_by_holes(library, policy, &demands[i / 2]);
        climb(begin(library, policy, demands[i / 2], capacity));
        pin_each_hole(begin(library, policy, demands[i / 2], capacity));
        adversary *a = begin(library, policy, demands[i / 2], capacity);
        shrink_each(a);
        CHECK(a->reach > a->size / 2 - a->size / 50);
        flail(a, i + 1, true);
    }
}

/* So the smaller bound cannot be promised of either. */
TEST(bounded_fit_and_realloc_each_break_the_bound_by_levels)
{
    demand most = demands[0];
    uint64_t by_levels = region_for_capacity(&engine_8, capacity_by_levels(&engine_8, &most));
    uint64_t capacity = capacity_by_holes(&engine_8, TAGHEAP_BOUNDED_FIT, &most);
    adversary *a = begin(&engine_8, TAGHEAP_BOUNDED_FIT, most, capacity);
    pin_each_hole(a);
    CHECK(a->reach > by_levels);
    a = begin(&engine_8, TAGHEAP_FIRST_FIT, most, capacity);
    shrink_each(a);
    CHECK(a->reach > by_levels);
}
