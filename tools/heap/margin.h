/* By how many units a heap could be smaller, and still do just what it does in one call. Two such
 * heaps differ only in their last free block, the top. docs/sizing.md has the argument.
 * engine.c includes this after the library, whose own searches it calls. */
#ifndef HEAP_MARGIN_H
#define HEAP_MARGIN_H

/* The smallest size whose class is at least this one. */
static size_t class_start(size_t size_class)
{
    static units known[MAX_CLASSES + 1];
    if (known[size_class] == 0)
        for (units step = (units)1 << 28; step != 0; step /= 2)
            if (known[size_class] + step <= MAX_UNITS &&
                class_of(known[size_class] + step - 1) < size_class)
                known[size_class] += step;
    return known[size_class];
}

static units top_of(const tagheap *heap)
{
    return free_before(heap, end_of(heap));
}

/* On a copy of the handle, since a search may stop the heap. */
static units block_for(const tagheap *heap, units need)
{
    tagheap copy = *heap;
    size_t link = find_fit(&copy, need);
    return link != 0 ? load(heap->words + link) : 0;
}

/* Bounded and segregated fit see only the top's class, and whether it fits. `asked` is what they
 * look for first, which for an aligned request is more than `need`. */
static units floor_by_class(const tagheap *heap, units top, units need, units asked)
{
    units chosen = asked <= end_of(heap) ? block_for(heap, asked) : 0;
    if (chosen != 0) {
        size_t last_looked_at =
            class_of(chosen == end_of(heap) - top ? asked : size_of(heap, chosen));
        if (class_of(top) > last_looked_at)
            return class_start(last_looked_at + 1);
    }
    if (class_of(top) < class_of(need))
        return 0;
    units start = class_start(class_of(top));
    return top >= asked && asked > start ? asked : start;
}

/* Best and worst fit compare the top with the other blocks. Under worst fit, all the other free
 * space together stands in for the largest of them. */
static units floor_by_size(const tagheap *heap, units top, units need, units step)
{
    units chosen = step > 1 ? aligned_fit(heap, need, step) : block_for(heap, need);
    bool is_top = chosen == end_of(heap) - top;
    if (chosen == 0 || is_top != follows_policy(heap, TAGHEAP_WORST_FIT))
        return 0;
    if (!is_top)
        return top >= size_of(heap, chosen) ? size_of(heap, chosen) + 1 : 0;
    return ((size_t)heap->free_words - USABLE_WORDS(top) + 2) / UNIT_WORDS + 1;
}

/* For a request that is about to be made: an allocation, or a realloc of `ptr`. First fit comes to
 * the top last whatever its size. */
static size_t margin_before(const tagheap *heap, const void *ptr, size_t alignment, size_t size)
{
    units top = top_of(heap);
    if (follows_policy(heap, TAGHEAP_FIRST_FIT) || top == 0 || size == 0 || !could_hold(heap, size))
        return top;
    units need = units_needed(size);
    units step = alignment / UNIT_BYTES;
    if (ptr != NULL) {
        units block = block_of(heap, ptr);
        if (size_of(heap, block) + free_after(heap, block + size_of(heap, block)) >= need)
            return top;
    }
    units floor =
        heap->policy < TAGHEAP_SEGREGATED_FIT
            ? floor_by_size(heap, top, need, step)
            : floor_by_class(heap, top, need, step > 1 ? need + step + MIN_UNITS - 1 : need);
    return top > floor ? top - floor : 0;
}

/* Whatever the call took from the top, a block must be left of it. */
static size_t margin_after(const tagheap *heap)
{
    units top = top_of(heap);
    return top > MIN_UNITS ? top - MIN_UNITS : 0;
}

#endif
