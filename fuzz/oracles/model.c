#include "model.h"

#include <string.h>

enum { UNIT = TAGHEAP_ALIGNMENT };

static size_t rounded(size_t size)
{
    if (size > TAGHEAP_MAX_REGION)
        return TAGHEAP_MAX_REGION;
    return (size + TAGS + UNIT - 1) / UNIT * UNIT - TAGS;
}

size_t model_class(size_t usable)
{
    size_t units = usable / UNIT + 1;
    if (units < 32)
        return units;
    size_t size_class = 31;
    for (size_t start = 32; start <= units; start *= 2)
        size_class += start < 8192 && units > start + start / 3 ? 2 : 1;
    return size_class;
}

int model_find(const model *m, const void *ptr)
{
    for (int i = m->count - 1; i >= 0; i--)
        if (m->blocks[i].data == ptr)
            return i;
    return NO_BLOCK;
}

int model_pick(const model *m, unsigned nth, bool live)
{
    int matches[MAX_BLOCKS];
    unsigned found = 0;
    for (int i = 0; i < m->count; i++)
        if (m->blocks[i].live == live)
            matches[found++] = i;
    return found != 0 ? matches[nth % found] : NO_BLOCK;
}

static bool is_free(const model *m, int index)
{
    return index >= 0 && index < m->count && !m->blocks[index].live;
}

/* Leaves `size` bytes in the block, and makes a free block of the rest. */
static void split(model *m, int index, size_t size)
{
    model_block *block = &m->blocks[index];
    memmove(block + 1, block, (size_t)(m->count++ - index) * sizeof *block);
    block[1] =
        (model_block){block->data + size + TAGS, block->size - size - TAGS, false, ++m->clock};
    block->size = size;
}

static void join_next(model *m, int index)
{
    model_block *block = &m->blocks[index];
    block->size += TAGS + block[1].size;
    memmove(block + 1, block + 2, (size_t)(--m->count - index - 1) * sizeof *block);
}

static uint8_t *occupy(model *m, int index, size_t need)
{
    m->blocks[index].live = true;
    if (m->blocks[index].size - need >= MIN_BLOCK)
        split(m, index, need);
    return m->blocks[index].data;
}

/* Lower is better. */
static size_t badness(const model *m, const model_block *block)
{
    switch (m->policy) {
    case TAGHEAP_FIRST_FIT:
        return (uintptr_t)block->data;
    case TAGHEAP_BEST_FIT:
        return block->size;
    case TAGHEAP_WORST_FIT:
        return SIZE_MAX - block->size;
    default:
        return model_class(block->size);
    }
}

/* Whether no other free block of its class is newer. */
static bool is_newest(const model *m, const model_block *block)
{
    for (int i = 0; i < m->count; i++)
        if (is_free(m, i) && m->blocks[i].freed_at > block->freed_at &&
            model_class(m->blocks[i].size) == model_class(block->size))
            return false;
    return true;
}

/* Bounded fit sees only the newest block of each class. */
static bool is_seen(const model *m, const model_block *block)
{
    return m->policy != TAGHEAP_BOUNDED_FIT || is_newest(m, block);
}

/* Segregated fit passes over a block of the request's class that is not the newest. */
static bool is_last_resort(const model *m, const model_block *block, size_t need)
{
    return m->policy == TAGHEAP_SEGREGATED_FIT && model_class(block->size) == model_class(need) &&
           !is_newest(m, block);
}

static int choose(const model *m, size_t need)
{
    int best = NO_BLOCK;
    size_t best_score = 0;
    for (int i = 0; i < m->count; i++) {
        const model_block *block = &m->blocks[i];
        if (block->live || block->size < need || !is_seen(m, block))
            continue;
        size_t score = is_last_resort(m, block, need) ? SIZE_MAX : badness(m, block);
        if (best == NO_BLOCK || score < best_score ||
            (score == best_score && block->freed_at > m->blocks[best].freed_at)) {
            best = i;
            best_score = score;
        }
    }
    return best;
}

static uint8_t *refuse(model *m)
{
    m->failed++;
    return NULL;
}

uint8_t *model_alloc(model *m, size_t size)
{
    if (size == 0)
        return NULL;
    int index = choose(m, rounded(size));
    return index != NO_BLOCK ? occupy(m, index, rounded(size)) : refuse(m);
}

void model_free(model *m, int index)
{
    if (is_free(m, index + 1))
        join_next(m, index);
    if (is_free(m, index - 1))
        join_next(m, --index);
    m->blocks[index].live = false;
    m->blocks[index].freed_at = ++m->clock;
}

static size_t free_span(const model *m, int index)
{
    return is_free(m, index) ? m->blocks[index].size + TAGS : 0;
}

uint8_t *model_realloc(model *m, int index, size_t size)
{
    size_t need = rounded(size != 0 ? size : 1);
    uint8_t *old = m->blocks[index].data;
    if (need == m->blocks[index].size)
        return old;
    size_t room = m->blocks[index].size + free_span(m, index + 1);
    if (need > room && choose(m, need) != NO_BLOCK) {
        uint8_t *moved = model_alloc(m, size);
        model_free(m, model_find(m, old));
        return moved;
    }
    if (need > room + free_span(m, index - 1))
        return refuse(m);
    if (is_free(m, index + 1))
        join_next(m, index);
    if (need > room)
        join_next(m, --index);
    return occupy(m, index, need);
}

/* Where an aligned payload of `need` bytes would start in the block, or NULL. */
static uint8_t *aligned_place(const model_block *block, size_t alignment, size_t need)
{
    size_t gap = (alignment - (uintptr_t)block->data % alignment) % alignment;
    if (gap != 0 && gap < MIN_BLOCK)
        gap += alignment;
    return !block->live && gap <= block->size && need <= block->size - gap ? block->data + gap
                                                                           : NULL;
}

static bool is_alignment(size_t alignment)
{
    return alignment != 0 && (alignment & (alignment - 1)) == 0;
}

static void occupy_at(model *m, int index, const uint8_t *place, size_t need)
{
    if (place != m->blocks[index].data) {
        split(m, index, (size_t)(place - m->blocks[index].data) - TAGS);
        m->blocks[index++].freed_at = ++m->clock;
    }
    occupy(m, index, need);
}

static uint8_t *seen_place(const model *m, int index, size_t alignment, size_t need)
{
    uint8_t *place = aligned_place(&m->blocks[index], alignment, need);
    return place != NULL && is_seen(m, &m->blocks[index]) ? place : NULL;
}

/* Where they must try every block, segregated and bounded fit take the lowest. */
static size_t aligned_badness(const model *m, int index)
{
    return m->policy >= TAGHEAP_SEGREGATED_FIT ? (size_t)index : badness(m, &m->blocks[index]);
}

/* The free block with room that the policy likes best, or NO_BLOCK. */
static int choose_aligned(const model *m, size_t alignment, size_t need)
{
    int best = NO_BLOCK;
    size_t padding = alignment + MIN_BLOCK - UNIT;
    if (m->policy >= TAGHEAP_SEGREGATED_FIT && need < SIZE_MAX - padding)
        best = choose(m, need + padding);
    if (best != NO_BLOCK)
        return best;
    for (int i = 0; i < m->count; i++)
        if (seen_place(m, i, alignment, need) != NULL &&
            (best == NO_BLOCK || aligned_badness(m, i) < aligned_badness(m, best)))
            best = i;
    return best;
}

const char *model_aligned(model *m, size_t alignment, size_t size, uint8_t *result)
{
    if (!is_alignment(alignment) || size == 0)
        return result == NULL ? NULL : "it should have been refused";
    if (alignment <= UNIT)
        return result == model_alloc(m, size) ? NULL : "it differs from a plain allocation";

    size_t need = rounded(size);
    int best = choose_aligned(m, alignment, need);
    if (result == NULL) {
        refuse(m);
        return best == NO_BLOCK ? NULL : "it failed though a free block has room";
    }
    int taken = 0;
    while (taken < m->count && seen_place(m, taken, alignment, need) != result)
        taken++;
    if (taken == m->count)
        return "the result is not the first aligned place in a free block";
    if (aligned_badness(m, taken) != aligned_badness(m, best))
        return "the policy prefers another block";
    occupy_at(m, taken, result, need);
    return NULL;
}

/* The last way: the first aligned place in the block and its free neighbours. */
static uint8_t *slide_aligned(model *m, int index, size_t alignment, size_t need)
{
    size_t before = free_span(m, index - 1);
    model_block run = {m->blocks[index].data - before,
                       before + m->blocks[index].size + free_span(m, index + 1), false, 0};
    uint8_t *place = aligned_place(&run, alignment, need);
    if (place == NULL)
        return refuse(m);
    model_free(m, index);
    occupy_at(m, model_find(m, run.data), place, need);
    return place;
}

const char *model_aligned_realloc(model *m, int index, size_t alignment, size_t size,
                                  uint8_t *result)
{
    if (index == NO_BLOCK || !is_alignment(alignment))
        return model_aligned(m, alignment, size, result);
    size_t need = rounded(size != 0 ? size : 1);
    uint8_t *old = m->blocks[index].data;
    if (alignment <= UNIT || ((uintptr_t)old % alignment == 0 &&
                              need <= m->blocks[index].size + free_span(m, index + 1)))
        return result == model_realloc(m, index, size) ? NULL : "it differs from a plain realloc";
    if (choose_aligned(m, alignment, need) == NO_BLOCK)
        return result == slide_aligned(m, index, alignment, need)
                   ? NULL
                   : "it should be the first aligned place beside the block, if that has room";
    const char *complaint = model_aligned(m, alignment, need, result);
    model_free(m, model_find(m, old));
    return complaint;
}

void model_extend(model *m, uint8_t *end)
{
    const model_block *last = &m->blocks[m->count - 1];
    uint8_t *start = last->data + last->size + TAGS;
    if (end > start) {
        m->blocks[m->count++] = (model_block){start, (size_t)(end - start), true, 0};
        model_free(m, m->count - 1);
    }
}

static size_t largest_seen(const model *m, size_t top_class)
{
    for (int i = 0; i < m->count; i++)
        if (is_free(m, i) && model_class(m->blocks[i].size) == top_class &&
            is_seen(m, &m->blocks[i]))
            return m->blocks[i].size;
    return 0;
}

tagheap_stats model_stats(model *m, size_t capacity)
{
    tagheap_stats stats = {.capacity = capacity, .failed_requests = m->failed};
    for (int i = 0; i < m->count; i++) {
        size_t size = m->blocks[i].size;
        if (m->blocks[i].live) {
            stats.live_blocks++;
            stats.used_bytes += size;
            continue;
        }
        if (stats.free_blocks++ == 0 || size < stats.smallest_free)
            stats.smallest_free = size;
        if (size > stats.largest_free)
            stats.largest_free = size;
        stats.free_bytes += size;
    }
    if (m->policy == TAGHEAP_BOUNDED_FIT)
        stats.largest_free = largest_seen(m, model_class(stats.largest_free));
    if (stats.free_bytes < m->least_free)
        m->least_free = stats.free_bytes;
    if (stats.used_bytes > m->peak)
        m->peak = stats.used_bytes;
    stats.peak_used_bytes = m->peak;
    stats.overhead_bytes = capacity - stats.used_bytes - stats.free_bytes;
    return stats;
}
