/* The handle: its state, its geometry and its counters. */
#ifndef TAGHEAP_REGION_HANDLE_H
#define TAGHEAP_REGION_HANDLE_H

#include "sizes.h"
#include "trusted.h"

/*@ requires heap == \null || \valid_read(heap);
    assigns \nothing;
    ensures \result != 0 <==> usable(heap); */
INLINE bool is_usable(const tagheap *heap)
{
    return heap != NULL && heap->end != 0;
}

/*@ requires heap == \null || \valid_read(heap);
    assigns \nothing;
    ensures \result != 0 <==> running(heap); */
INLINE bool is_running(const tagheap *heap)
{
    return !RARELY(heap == NULL || heap->running == 0);
}

/* What a failed guard leads to, before anything else is written. The result is "no block". */
/*@ requires described(heap) && heap->running != 0;
    assigns heap->running, evidence[..];
    ensures heap->running == 0 && \result == 0 && as_when_stopped(heap); */
INLINE units stop(tagheap *heap)
{
    //@ ghost keep_evidence(heap);
    heap->running = 0;
    return 0;
}

/*@ requires described(heap);
    assigns \nothing;
    ensures \result == heap->first; */
INLINE units first_of(const tagheap *heap)
{
    return (units)heap->first;
}

/*@ requires described(heap);
    assigns \nothing;
    ensures \result == heap->end; */
INLINE units end_of(const tagheap *heap)
{
    return (units)heap->end;
}

/*@ assigns \nothing;
    ensures \result != 0 <==> is_built(policy); */
INLINE bool has_policy(unsigned policy)
{
    return policy <= LAST_POLICY && (only_policy < 0 || (int)policy == only_policy);
}

/*@ requires described(heap);
    assigns \nothing;
    ensures \result != 0 <==> heap->policy == policy; */
INLINE bool follows_policy(const tagheap *heap, int policy)
{
    return (only_policy < 0 ? heap->policy : only_policy) == policy;
}

/* Segregated and bounded fit. */
/*@ requires described(heap);
    assigns \nothing;
    ensures \result != 0 <==> heap->policy >= TAGHEAP_SEGREGATED_FIT; */
INLINE bool takes_newest(const tagheap *heap)
{
    return (only_policy < 0 ? heap->policy : only_policy) >= TAGHEAP_SEGREGATED_FIT;
}

/* False for a request as large as the region. Any other has a size class. */
/*@ requires described(heap);
    assigns \nothing;
    ensures \result == 0 ==> units_for(bytes) >= heap->end;
    ensures \result != 0 ==> units_for(bytes) <= heap->end && bytes <= TAGHEAP_MAX_REGION; */
INLINE bool could_hold(const tagheap *heap, size_t bytes)
{
    return !RARELY(bytes / UNIT_BYTES >= end_of(heap) - 1);
}

#define HALF_RANGE ((int64_t)INT32_MAX + 1)

/* Damage can have a block counted twice, so a counter wraps. This compiles to one addition. */
/*@ requires IS_INT32(counter) && IS_INT32(change);
    assigns \nothing;
    ensures IS_INT32(\result);
    ensures IS_INT32(counter + change) ==> \result == counter + change;
    ensures wraps: \result - counter - change \in {-0x100000000, 0, 0x100000000}; */
INLINE int32_t plus(int32_t counter, int32_t change)
{
    uint64_t biased = (uint64_t)((int64_t)counter + change + 3 * HALF_RANGE);
    return (int32_t)((int64_t)(biased % 0x100000000u) - HALF_RANGE);
}

/*@ requires -0x100000000 <= count <= 0x100000000;
    assigns \nothing;
    ensures \result == MODULO_32(count); */
INLINE size_t modulo_32(int64_t count)
{
    int64_t positive = count + 4 * HALF_RANGE;
    return (size_t)((uint64_t)positive % 0x100000000u);
}

/* A counter as it is reported: never more than could be true. */
/*@ requires IS_INT32(counter);
    assigns \nothing;
    ensures \result <= limit && (0 <= counter <= limit ==> \result == counter); */
INLINE size_t at_most(int32_t counter, size_t limit)
{
    return counter >= 0 && (size_t)counter < limit ? (size_t)counter : limit;
}

/*@ requires \valid_read(heap);
    assigns \nothing;
    ensures \result != 0 <==> fields_agree(heap); */
INLINE bool has_agreeing_fields(const tagheap *heap)
{
    if (heap->max_size > TAGHEAP_MAX_REGION || heap->size > heap->max_size ||
        heap->classes < (int32_t)EXACT_CLASSES || heap->classes > (int32_t)MAX_CLASSES ||
        heap->first <= 0 || heap->first >= (int32_t)MAX_UNITS || heap->end <= 0 ||
        heap->end >= (int32_t)MAX_UNITS)
        return false;
    size_t classes = (size_t)heap->classes;
    units first = (units)heap->first;
    units end = (units)heap->end;
    size_t start = address_of(heap->words);
    return has_policy(heap->policy) && heap->skipped < UNIT_BYTES &&
           HEADS + classes <= FOOTER_BEFORE(first) && first + MIN_UNITS <= end &&
           HEADS + MAX_CLASSES <= LIVE_MAP(end) &&
           heap->skipped + 4 * (uint64_t)REGION_WORDS(end) <= heap->size &&
           class_of((size_t)heap->max_size / UNIT_BYTES) < classes && start != 0 &&
           start % UNIT_BYTES == 0;
}

/*@ requires \valid(heap) && init_gives(heap, region, size, max_size, policy, TAGHEAP_OK);
    requires is_memory(region, size);
    assigns *heap;
    ensures described: described(heap) && running(heap);
    ensures laid_out: laid_out(heap, region, size, max_size, policy);
    ensures uncounted: counts_nothing(heap); */
INLINE void describe(tagheap *heap, void *region, size_t size, size_t max_size,
                     tagheap_policy policy)
{
    size_t skipped = (UNIT_BYTES - address_of(region) % UNIT_BYTES) % UNIT_BYTES;
    //@ ghost classes_ascend(max_size / UNIT_BYTES);
    size_t classes = class_of(max_size / UNIT_BYTES) + 1;
    classes = classes < EXACT_CLASSES ? EXACT_CLASSES : classes;
    heap->words = words_at(region, skipped) /*@ ghost (size, heap) */;
    heap->first = (int32_t)((HEADS + classes + 2 + UNIT_WORDS - 1) / UNIT_WORDS);
    heap->end = (int32_t)end_within((size - skipped) / 4);
    heap->classes = (int32_t)classes;
    heap->policy = (uint8_t)policy;
    heap->skipped = (uint8_t)skipped;
    heap->running = 1;
    heap->size = size;
    heap->max_size = max_size;
    heap->used_words = 0;
    heap->live_blocks = 0;
    heap->free_words = 0;
    heap->peak_words = 0;
    heap->least_free_words = 0;
    heap->allocations = 0;
    heap->failed = 0;
}

#endif
