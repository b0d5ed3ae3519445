/* A seeded run of every function in tagheap.h. With the library, it prints each result. With the
 * model, Eva follows only the cases that give those results, and must reach the end. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <tagheap.h>

#include "../random.h"

/* In parentheses the name is no macro, so the model keeps its objects exact. */
#ifdef USES_SLACK
#define USABLE_SIZE(ptr) tagheap_usable_size(heap, ptr)
#define WRITABLE(ptr, size) USABLE_SIZE(ptr)
#else
#define USABLE_SIZE(ptr) (tagheap_usable_size)(heap, ptr)
#define WRITABLE(ptr, size) (size)
#endif

enum { SLOTS = 6, REGION_BYTES = 1024 };

static struct {
    _Alignas(64) unsigned char region[REGION_BYTES];
    tagheap handle;
} memory;
static tagheap *heap;
static unsigned char *blocks[SLOTS];
static size_t sizes[SLOTS];
static uint64_t seed = 1;

#ifdef __FRAMAC__
static void observe(size_t result)
{
    static const size_t recorded[] = {
#include "results"
    };
    static size_t next;
    if (result != recorded[next++])
        exit(0);
}
#else
static void observe(size_t result)
{
    printf("%zuu,\n", result);
}
#endif

static size_t below(size_t limit)
{
    return next_random(&seed) % limit;
}

static size_t any_size(void)
{
    static const size_t rare[] = {0, 0, 1, 8, 9, 700, TAGHEAP_MAX_REGION, SIZE_MAX};
    return below(4) == 0 ? rare[below(8)] : below(130);
}

static size_t any_alignment(void)
{
    static const size_t alignments[] = {0, 1, 8, 16, 24, 32, 64, 64};
    return alignments[below(8)];
}

static void keep(size_t slot, unsigned char *block, size_t size, size_t kept)
{
    observe(block != NULL);
    if (block == NULL)
        return;
    observe(USABLE_SIZE(block));
    if (kept != 0)
        observe(block[kept - 1]);
    blocks[slot] = block;
    sizes[slot] = size;
    memset(block, (int)below(256), WRITABLE(block, size));
}

static void request(size_t slot)
{
    unsigned char *old = blocks[slot];
    size_t size = any_size();
    size_t kept = size < sizes[slot] ? size : sizes[slot];
    size_t count = below(8) != 0 ? below(3) : SIZE_MAX / 2 + 2;
    size_t kind = below(old == NULL ? 5 : 2);
    if (kind == 0)
        keep(slot, tagheap_realloc(heap, old, size), size, kept);
    else if (kind == 1)
        keep(slot, tagheap_aligned_realloc(heap, old, any_alignment(), size), size, kept);
    else if (kind == 2)
        keep(slot, tagheap_alloc(heap, size), size, 0);
    else if (kind == 3)
        keep(slot, tagheap_aligned_alloc(heap, any_alignment(), size), size, 0);
    else
        keep(slot, tagheap_calloc(heap, count, size), count * size, count * size);
}

static void release(size_t slot)
{
    observe(tagheap_free(heap, blocks[slot]));
    blocks[slot] = NULL;
    sizes[slot] = 0;
}

static void ask_of_pointers(size_t slot)
{
    unsigned char local = 0;
    unsigned char *inner = sizes[slot] > 1 ? blocks[slot] + 1 : NULL;
    unsigned char *pointers[] = {blocks[slot], inner, &local, memory.region + 16 * below(40)};
    for (size_t i = 0; i < 4; i++) {
        observe(tagheap_check_pointer(heap, pointers[i]));
        observe(USABLE_SIZE(pointers[i]));
    }
}

static void observe_fields(const void *figures, size_t bytes)
{
    for (size_t i = 0; i < bytes / sizeof(size_t); i++)
        observe(((const size_t *)figures)[i]);
}

static void inspect(void)
{
    tagheap_stats stats = tagheap_get_stats(heap);
    observe_fields(&stats, sizeof stats);
    tagheap_counters counters = tagheap_get_counters(heap);
    observe_fields(&counters, sizeof counters);
    tagheap_reset_peaks(heap);
    tagheap_unpoison(heap);
    size_t offset = 1;
    observe(tagheap_health(heap));
    observe(tagheap_check(heap, &offset));
    observe(offset);
    observe(strlen(tagheap_status_text((tagheap_status)below(25))));
    observe(tagheap_next_block(heap, NULL));
    for (tagheap_block block = {0};;) {
        bool more = tagheap_next_block(heap, &block);
        observe(more);
        if (!more)
            return;
        observe(block.live);
        observe(block.size);
    }
}

/* Ends with a heap that is usable, unless `heap` is NULL. */
static void start(void)
{
    static const size_t lengths[] = {0, TAGHEAP_MIN_REGION - 1, 600, REGION_BYTES + 1, SIZE_MAX};
    memset(blocks, 0, sizeof blocks);
    memset(sizes, 0, sizeof sizes);
    for (size_t i = 0; i < 5; i++)
        observe(tagheap_init(heap, memory.region, lengths[i], TAGHEAP_BEST_FIT));
    observe(tagheap_init(heap, NULL, 600, TAGHEAP_FIRST_FIT));
    observe(tagheap_init(heap, memory.region, 600, (tagheap_policy)5));
    observe(tagheap_init_growable(heap, memory.region, 600, 599, TAGHEAP_FIRST_FIT));
    observe(tagheap_grow(heap, 700));
    request(0);
    inspect();
    tagheap_policy policy = (tagheap_policy)below(5);
    observe(tagheap_init_growable(heap, memory.region, 600, sizeof memory, policy));
    for (size_t i = 0; i < 5; i++)
        observe(tagheap_grow(heap, lengths[i]));
}

int main(void)
{
    for (int round = 0; round < 4; round++) {
        heap = round != 0 ? &memory.handle : NULL;
        start();
        for (int step = 0; step < (heap != NULL ? 60 : 15); step++) {
            size_t slot = below(SLOTS);
            size_t kind = below(24);
            if (kind < 15)
                request(slot);
            else if (kind < 20)
                release(slot);
            else if (kind < 22)
                ask_of_pointers(slot);
            else if (kind < 23)
                inspect();
            else
                observe(tagheap_grow(heap, 600 + below(REGION_BYTES - 600)));
        }
    }
#ifdef __FRAMAC__
    Frama_C_show_each_end();
#endif
    return 0;
}
