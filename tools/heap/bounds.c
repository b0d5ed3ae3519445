/* Sizes that hold for any order of calls. docs/sizing.md derives them, with these letters. */
#include <math.h>

#include "sizes.h"

/* A capacity that every region of `size` bytes or more has, at any address. A slightly larger one
 * may have another list head, and so a unit less. */
static uint64_t sure_capacity(const engine *library, size_t size)
{
    static _Alignas(16) char start[16];
    size_t larger = size < TAGHEAP_MAX_REGION - 64 ? size + 64 : TAGHEAP_MAX_REGION;
    tagheap heap;
    library->describe(&heap, start + 1, size, larger, TAGHEAP_FIRST_FIT);
    return (uint64_t)(heap.end - heap.first);
}

size_t size_with_capacity(const engine *library, capacity_rule *capacity_of, uint64_t capacity)
{
    size_t too_small = TAGHEAP_MIN_REGION - 1;
    size_t enough = TAGHEAP_MAX_REGION;
    while (enough - too_small > 1) {
        size_t middle = too_small + (enough - too_small) / 2;
        *(capacity_of(library, middle) >= capacity ? &enough : &too_small) = middle;
    }
    return enough;
}

uint64_t region_for_capacity(const engine *library, uint64_t capacity)
{
    if (sure_capacity(library, TAGHEAP_MAX_REGION) < capacity)
        return 0;
    size_t size = size_with_capacity(library, sure_capacity, capacity);
    return (size + 7) / 8 * 8; /* linker scripts like a round size */
}

demand demand_of(const trace *played)
{
    demand most = {played->peak_bytes, UINT64_MAX, 1, UINT64_C(1) << played->largest_shift};
    for (const trace_call *call = played->calls; call != played->calls + played->count; call++) {
        if (call->kind == TRACE_FREE || (call->kind == TRACE_ALLOC && call->size == 0))
            continue;
        uint64_t size = call->size != 0 ? call->size : 1;
        most.smallest = size < most.smallest ? size : most.smallest;
        most.largest = size > most.largest ? size : most.largest;
        most.live += call->size == 0 && most.live < UINT64_MAX; /* it keeps the smallest block */
    }
    most.smallest = most.smallest < most.largest ? most.smallest : most.largest;
    /* A debug build asks for more. Any block may have the longest gap before its data. */
    if (played->build.lead != 0 && most.live < TAGHEAP_MAX_REGION) {
        uint64_t least = played->build.lead + played->build.tail,
                 gap = most.alignment > 8 ? most.alignment - 8 : 0;
        most.live += (played->slots - 1) * (least + gap);
        most.smallest += least;
        most.largest += least + gap;
    }
    most.live = most.live > most.largest ? most.live : most.largest;
    return most;
}

/* M. The most units for each byte are taken by the smallest request, or by the first that needs a
 * unit more. */
static uint64_t live_units(const engine *library, const demand *most)
{
    uint64_t need = units_for(library, most->smallest);
    uint64_t next = need * library->alignment - BLOCK_TAG_BYTES + 1;
    uint64_t by_smallest = most->live * need / most->smallest;
    uint64_t by_next = next <= most->largest ? most->live * (need + 1) / next : 0;
    return by_smallest > by_next ? by_smallest : by_next;
}

uint64_t capacity_by_levels(const engine *library, const demand *most)
{
    if (most->live >= TAGHEAP_MAX_REGION)
        return UINT64_MAX;
    double ratio =
        (double)units_for(library, most->largest) / (double)units_for(library, most->smallest);
    return (uint64_t)((double)live_units(library, most) * (2 + log2(ratio))) + 1;
}

uint64_t capacity_by_holes(const engine *library, tagheap_policy policy, const demand *most)
{
    if (most->live >= TAGHEAP_MAX_REGION)
        return UINT64_MAX;
    uint64_t sliver = MIN_BLOCK_BYTES / library->alignment - 1;
    uint64_t asked = units_for(library, most->largest);
    if (most->alignment > library->alignment)
        asked += most->alignment / library->alignment + sliver;
    if (asked >= TAGHEAP_MAX_REGION / library->alignment)
        return UINT64_MAX;
    uint64_t useless = asked - 1; /* g */
    size_t size_class = library->class_of((size_t)asked);
    if (policy == TAGHEAP_BOUNDED_FIT &&
        library->class_start(size_class + 1) - library->class_start(size_class) > 1)
        useless = library->class_start(size_class + 1) - 1;
    uint64_t blocks = most->live / most->smallest; /* K */
    return live_units(library, most) + blocks * sliver + (blocks + 1) * useless + 1;
}
