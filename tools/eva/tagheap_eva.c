/* A model of tagheap.h for Frama-C's Eva. Analyse your program with this file in place of
 * tagheap.c; it is never compiled into a program. docs/analysing.md says what "no alarm" means.
 *
 *     frama-c -eva app.c tagheap_eva.c
 *
 * Each block is an object of its own, as large as was asked for. If the program calls
 * tagheap_usable_size anywhere, each is as large as that function says.
 * SPDX-License-Identifier: MIT */
#include "tagheap.h"

#include <__fc_builtin.h>
#include <stdlib.h>
#include <string.h>

/* The model puts two of the handle's fields to its own use. To Eva a variable is a set of values,
 * and BLOCKS is NULL and every live block at once. */
typedef void *__attribute__((may_alias)) any_pointer;
#define BLOCKS(heap) (*(any_pointer *)&(heap)->words)
#define REGION(heap) (*(any_pointer *)&(heap)->failed)
#define IS_USABLE(heap) ((heap) != NULL && (heap)->size != 0)
#define TAG_BYTES 8u

static void *all_blocks; /* the same, for all heaps */

/* What the handle of each heap should hold. A handle's `first` is the index of its own. */
enum { MOST_HEAPS = 8 };
static tagheap true_handles[MOST_HEAPS];

/* The terms of the preconditions. Eva reports a precondition on the line of the call. */
// clang-format off
#define USES_HANDLE(heap) \
    requires handle_is_set: (heap) == \null || \initialized(&(heap)->size)
#define USES_HEAP(heap) USES_HANDLE(heap); \
    requires region_is_alive: (heap) == \null || !\dangling(&REGION(heap)); \
    requires no_block_went_to_libc: !\dangling(&all_blocks)
#define EXISTS(region, size) \valid((char *)(region) + (0 .. (size) - 1))
#define TAKES_BLOCK(ptr) requires is_a_block: (ptr) == \null || \freeable(ptr)
#define REFUSED(heap, region, size, max_size) ((heap) == \null || (region) == \null || \
    (size) < TAGHEAP_MIN_REGION || (size) > (max_size) || (max_size) > TAGHEAP_MAX_REGION)
#define TELLS(truth) behavior yes: assumes truth; ensures \result == 1; \
    behavior no: assumes !(truth); ensures \result == 0; complete behaviors
// clang-format on

/* ---- What C cannot say. These have no bodies, so Eva applies their contracts. ---- */
/* Each names all that it reads, or Eva would reuse the result of an earlier call. */

/*@ assigns \result \from indirect: block;
    ensures \result == \block_length((char *)block); */
size_t tagheap_eva_length(const void *block);

/*@ assigns \result \from indirect: other, indirect: other_size, indirect: region, indirect: size;
    TELLS(!\separated(other + (0 .. other_size - 1), region + (0 .. size - 1))); */
int tagheap_eva_overlap(const char *other, size_t other_size, const char *region, size_t size);

/* A pointer that leads nowhere, or straight into the region, may have met a block by chance. */
/*@ assigns \result \from indirect: ptr;
    TELLS(\freeable(ptr) || !\valid_read(ptr) || \base_addr(ptr) == \base_addr(region)); */
int tagheap_eva_may_be_block(const char *ptr, const char *region);

/*@ assigns \result \from indirect: set, indirect: *set;
    TELLS(\initialized(set) && \freeable(*set)); */
int tagheap_eva_holds_block(void *const *set);

/* False too for a handle that Eva has made up, as it does for an entry point's argument. */
/*@ assigns \result \from indirect: region, indirect: *region;
    TELLS(!\dangling(region) && \valid_read(*region)); */
int tagheap_eva_exists(char *const *region);

/*@ assigns \result \from indirect: byte, indirect: *byte;
    TELLS(\initialized(byte)); */
int tagheap_eva_is_written(const char *byte);

/*@ assigns \result \from indirect: set, indirect: *set;
    TELLS(\dangling(set)); */
int tagheap_eva_holds_freed(void *const *set);

/* Drops the members that have been freed. NULL always remains. */
/*@ assigns \nothing;
    ensures \initialized(set) && !\dangling(set); */
void tagheap_eva_keep_live(void *const *set);

/* Where a program calls tagheap_usable_size, tagheap.h declares that this never returns. */
//@ assigns \nothing;
void tagheap_eva_exact(void);

/* ---- Choices and sets ---- */

static volatile int either;

static size_t up_to(size_t most)
{
    return Frama_C_size_t_interval(0, most);
}

static bool objects_are_exact(void)
{
    bool returned = false;
    if (either) {
        tagheap_eva_exact();
        returned = true;
    }
    //@ slevel merge;
    return Frama_C_abstract_max(returned) != 0;
}

static void *united(void *set, void *more)
{
    void *both = set;
    if (either)
        both = more;
    //@ slevel merge;
    return both;
}

static long long members(const void *set)
{
    return Frama_C_abstract_cardinal((long long)(uintptr_t)set);
}

static bool is_among(void *ptr, void *set)
{
    return members(united(set, ptr)) == members(set);
}

/* Eva narrows a copy more readily than a handle that it knows little of. */
static void *live_blocks(const tagheap *heap)
{
    tagheap copy = *heap;
    tagheap_eva_keep_live(&BLOCKS(&copy));
    return BLOCKS(&copy);
}

static bool has_region(const tagheap *heap)
{
    return heap != NULL && tagheap_eva_exists((char *const *)&REGION(heap));
}

/* Brings both sets and the true handle up to date, after a call that gave `block`, or NULL. */
static void record(tagheap *heap, void *block)
{
    tagheap_eva_keep_live(&all_blocks);
    all_blocks = united(all_blocks, block);
    if (heap != NULL)
        BLOCKS(heap) = united(live_blocks(heap), block);
    if (has_region(heap))
        true_handles[heap->first] = *heap;
}

static void *blocks_of(const tagheap *heap)
{
    void *blocks = heap != NULL ? live_blocks(heap) : NULL;
    //@ slevel merge;
    return blocks;
}

/* ---- Demands ---- */

/* No clause can test these at the caller, so their alarms fall in this file. */
//@ requires is_of_this_heap: holds;
static void require_own(bool holds)
{
    (void)holds;
}

//@ requires handle_is_current: holds;
static void require_current(bool holds)
{
    (void)holds;
}

//@ requires region_is_untouched: holds;
static void require_untouched(bool holds)
{
    (void)holds;
}

//@ requires few_heaps: holds;
static void require_room(bool holds)
{
    (void)holds;
}

static bool is_same_number(uint64_t one, uint64_t other)
{
    return is_among((void *)(uintptr_t)one, (void *)(uintptr_t)other); // NOLINT(*-int-to-ptr)
}

/* A handle may be copied or moved, but only one that is up to date may be used. */
static void check_handle(const tagheap *heap)
{
    if (!has_region(heap))
        return;
    const tagheap *truth = &true_handles[heap->first];
    bool missed_a_free =
        tagheap_eva_holds_freed(&BLOCKS(heap)) && !tagheap_eva_holds_freed(&BLOCKS(truth));
    bool is_current =
        !missed_a_free && has_region(truth) && is_among(REGION(truth), REGION(heap)) &&
        is_among(blocks_of(truth), blocks_of(heap)) && is_same_number(truth->size, heap->size) &&
        is_same_number(truth->max_size, heap->max_size) &&
        is_same_number(truth->policy, heap->policy);
    require_current(is_current);
    require_untouched(!tagheap_eva_is_written((char *)REGION(heap) + up_to(heap->size - 1)));
}

/* ---- Objects ---- */

typedef struct {
    void *old;
    size_t bytes;
    bool zeroed;
} request;

static void *object_0(request wanted)
{
    if (wanted.old != NULL) /* for 0 bytes, Eva's realloc gives an empty object */
        return realloc(wanted.old, wanted.bytes); // NOLINT(clang-analyzer-optin.portability.*)
    return wanted.zeroed ? calloc(wanted.bytes, 1) : malloc(wanted.bytes);
}

/* Eva has one object, of one size, for each stack of calls. So give each size a stack of its own. */
#define BY_BIT(bit, next)                                                                          \
    static void *object_##bit(request wanted)                                                      \
    {                                                                                              \
        if (wanted.bytes / (bit) % 2 != 0)                                                         \
            return object_##next(wanted);                                                          \
        return object_##next(wanted);                                                              \
    }
// clang-format off
BY_BIT(1, 0); BY_BIT(2, 1); BY_BIT(4, 2); BY_BIT(8, 4); BY_BIT(16, 8); BY_BIT(32, 16);
BY_BIT(64, 32); BY_BIT(128, 64); BY_BIT(256, 128); BY_BIT(512, 256); BY_BIT(1024, 512);
BY_BIT(2048, 1024); BY_BIT(4096, 2048); BY_BIT(8192, 4096); BY_BIT(16384, 8192);
BY_BIT(32768, 16384);
// clang-format on

/* At alignment 8 a rest of one unit is too small for a block, and stays with the one before it. */
static size_t usable_for(size_t size)
{
    size_t units = ((size != 0 ? size : 1) + TAG_BYTES - 1) / TAGHEAP_ALIGNMENT + 1;
    if (TAGHEAP_ALIGNMENT == 8 && either)
        units++;
    return units * TAGHEAP_ALIGNMENT - TAG_BYTES;
}

/* Any request may fail. One that succeeds ends the life of `old`, even where it would not move. */
static void *new_block(tagheap *heap, void *old, size_t size, bool zeroed)
{
    check_handle(heap);
    if (!IS_USABLE(heap) || size > TAGHEAP_MAX_REGION || (size == 0 && old == NULL) || either)
        return NULL;
    request wanted = {old, objects_are_exact() ? size : usable_for(size), zeroed};
    bool is_known = Frama_C_abstract_cardinal((long long)wanted.bytes) == 1;
    void *block = is_known && wanted.bytes < 65536 ? object_32768(wanted) : object_0(wanted);
    record(heap, block);
    return block;
}

/* ---- Heaps ---- */

static bool has_policy(tagheap_policy policy)
{
#ifdef TAGHEAP_ONLY_POLICY
    return policy == TAGHEAP_ONLY_POLICY;
#else
    return (unsigned)policy <= TAGHEAP_BOUNDED_FIT;
#endif
}

/* Any other heap on that memory loses its blocks. The bytes become ones never written, so that a
 * write to them by the region's own name shows. */
static void take_memory(const tagheap *keeper, char *region, size_t size)
{
    //@ loop unroll MOST_HEAPS;
    for (tagheap *old = true_handles; old != true_handles + MOST_HEAPS; old++) {
        if (old == keeper ||
            (has_region(old) && !tagheap_eva_overlap(REGION(old), old->size, region, size)))
            continue;
        free(live_blocks(old));
        *old = (tagheap){0};
    }
    char *never_written = malloc(size);
    if (never_written == NULL)
        abort(); /* drops this case */
    memcpy(region, never_written, size);
    free(never_written);
}

static int32_t unused_index(void)
{
    int32_t index = 0;
    //@ loop unroll MOST_HEAPS;
    while (index < MOST_HEAPS && true_handles[index].size != 0)
        index++;
    require_room(index < MOST_HEAPS);
    return index;
}

static tagheap_status start(tagheap *heap, char *region, size_t size, size_t max_size,
                            tagheap_policy policy)
{
    if (heap == NULL)
        return TAGHEAP_NULL_ARGUMENT;
    if (tagheap_eva_holds_block(&BLOCKS(heap)))
        free(live_blocks(heap));
    *heap = (tagheap){0};
    record(heap, NULL);
    if (region == NULL)
        return TAGHEAP_NULL_ARGUMENT;
    if (size < TAGHEAP_MIN_REGION)
        return TAGHEAP_TOO_SMALL;
    if (size > max_size || max_size > TAGHEAP_MAX_REGION)
        return TAGHEAP_TOO_LARGE;
    if (!has_policy(policy))
        return TAGHEAP_BAD_POLICY;
    if (tagheap_eva_overlap((const char *)heap, sizeof *heap, region, size))
        return TAGHEAP_HANDLE_INSIDE;
    take_memory(NULL, region, size);
    *heap = (tagheap){
        .first = unused_index(), .size = size, .max_size = max_size, .policy = (uint8_t)policy};
    REGION(heap) = region;
    record(heap, NULL);
    return TAGHEAP_OK;
}

/*@ requires handle_exists: heap == \null || \valid(heap);
    requires region_exists: REFUSED(heap, region, size, size) || EXISTS(region, size); */
tagheap_status tagheap_init(tagheap *heap, void *region, size_t size, tagheap_policy policy)
{
    return start(heap, region, size, size, policy);
}

/*@ requires handle_exists: heap == \null || \valid(heap);
    requires region_exists: REFUSED(heap, region, size, max_size) || EXISTS(region, size); */
tagheap_status tagheap_init_growable(tagheap *heap, void *region, size_t size, size_t max_size,
                                     tagheap_policy policy)
{
    return start(heap, region, size, max_size, policy);
}

/*@ USES_HEAP(heap);
    requires region_exists: heap == \null || new_size <= heap->size ||
      new_size > heap->max_size || EXISTS(REGION(heap), new_size); */
tagheap_status tagheap_grow(tagheap *heap, size_t new_size)
{
    check_handle(heap);
    if (!IS_USABLE(heap))
        return TAGHEAP_NOT_INITIALISED;
    if (new_size < heap->size)
        return TAGHEAP_TOO_SMALL;
    if (new_size > heap->max_size)
        return TAGHEAP_TOO_LARGE;
    if (tagheap_eva_overlap((const char *)heap, sizeof *heap, REGION(heap), new_size))
        return TAGHEAP_HANDLE_INSIDE;
    if (has_region(heap))
        take_memory(&true_handles[heap->first], REGION(heap), new_size);
    heap->size = new_size;
    record(heap, NULL);
    return TAGHEAP_OK;
}

/* A program with no alarm damages no heap, so no call here finds one damaged. */
//@ USES_HANDLE(heap);
tagheap_status tagheap_health(const tagheap *heap)
{
    return IS_USABLE(heap) ? TAGHEAP_OK : TAGHEAP_NOT_INITIALISED;
}

/*@ USES_HEAP(heap);
    requires result_exists: fault_offset == \null || \valid(fault_offset); */
tagheap_status tagheap_check(const tagheap *heap, size_t *fault_offset)
{
    check_handle(heap);
    if (fault_offset != NULL)
        *fault_offset = 0;
    return tagheap_health(heap);
}

//@ USES_HEAP(heap);
void tagheap_unpoison(const tagheap *heap)
{
    (void)heap;
}

/* ---- Blocks ---- */

static bool is_power_of_two(size_t n)
{
    return n != 0 && (n & (n - 1)) == 0;
}

static void *resize(tagheap *heap, void *ptr, size_t alignment, size_t size)
{
    require_own(is_among(ptr, blocks_of(heap)));
    if (!is_power_of_two(alignment))
        return NULL;
    bool stays = ptr != NULL && alignment <= TAGHEAP_ALIGNMENT && size <= tagheap_eva_length(ptr);
    void *block = new_block(heap, ptr, size, false);
    if (stays && block == NULL)
        abort(); /* drops this case: a block can always shrink */
    return block;
}

//@ USES_HEAP(heap);
void *tagheap_alloc(tagheap *heap, size_t size)
{
    return new_block(heap, NULL, size, false);
}

//@ USES_HEAP(heap);
void *tagheap_calloc(tagheap *heap, size_t count, size_t size)
{
    if (count > TAGHEAP_MAX_REGION || size > TAGHEAP_MAX_REGION)
        return NULL;
    uint64_t bytes = (uint64_t)count * size;
    return bytes <= TAGHEAP_MAX_REGION ? new_block(heap, NULL, (size_t)bytes, true) : NULL;
}

//@ USES_HEAP(heap);
void *tagheap_aligned_alloc(tagheap *heap, size_t alignment, size_t size)
{
    return is_power_of_two(alignment) ? new_block(heap, NULL, size, false) : NULL;
}

//@ USES_HEAP(heap); TAKES_BLOCK(ptr);
void *tagheap_realloc(tagheap *heap, void *ptr, size_t size)
{
    return resize(heap, ptr, 1, size);
}

//@ USES_HEAP(heap); TAKES_BLOCK(ptr);
void *tagheap_aligned_realloc(tagheap *heap, void *ptr, size_t alignment, size_t size)
{
    return resize(heap, ptr, alignment, size);
}

//@ USES_HEAP(heap); TAKES_BLOCK(ptr);
tagheap_status tagheap_free(tagheap *heap, void *ptr)
{
    check_handle(heap);
    require_own(is_among(ptr, blocks_of(heap)));
    free(ptr);
    record(heap, NULL);
    return TAGHEAP_OK;
}

//@ USES_HEAP(heap);
tagheap_status tagheap_check_pointer(const tagheap *heap, const void *ptr)
{
    check_handle(heap);
    if (!IS_USABLE(heap) || ptr == NULL)
        return TAGHEAP_OUTSIDE;
    if (is_among((void *)ptr, blocks_of(heap)))
        return TAGHEAP_OK;
    if (tagheap_eva_may_be_block(ptr, REGION(heap)) && either)
        return TAGHEAP_OK;
    return either ? TAGHEAP_OUTSIDE : TAGHEAP_NOT_LIVE;
}

//@ USES_HEAP(heap);
size_t(tagheap_usable_size)(const tagheap *heap, const void *ptr)
{
    if (tagheap_check_pointer(heap, ptr) != TAGHEAP_OK || ptr == NULL)
        return 0;
    if (!is_among((void *)ptr, blocks_of(heap)))
        return up_to(TAGHEAP_MAX_REGION);
    size_t length = tagheap_eva_length(ptr);
    return objects_are_exact() ? usable_for(length) : length;
}

/* ---- Figures, which may be anything that the region's size allows ---- */

/*@ USES_HEAP(heap);
    requires cursor_is_set: cursor == \null || (\valid(cursor) && \initialized(&cursor->data)); */
bool tagheap_next_block(const tagheap *heap, tagheap_block *cursor)
{
    static char free_space; /* free blocks lie just past this, so that any access is an alarm */
    check_handle(heap);
    if (!IS_USABLE(heap) || cursor == NULL || either)
        return false;
    void *live = live_blocks(heap);
    size_t size = up_to((size_t)heap->size);
    if (live != NULL)
        *cursor = (tagheap_block){live, size, true};
    else
        *cursor = (tagheap_block){&free_space + 1, size, false};
    return true;
}

//@ USES_HANDLE(heap);
tagheap_counters tagheap_get_counters(const tagheap *heap)
{
    if (!IS_USABLE(heap))
        return (tagheap_counters){0};
    size_t size = (size_t)heap->size;
    return (tagheap_counters){.used_bytes = up_to(size),
                              .free_bytes = up_to(size),
                              .peak_used_bytes = up_to(size),
                              .least_free_bytes = up_to(size),
                              .live_blocks = up_to(size),
                              .free_blocks = up_to(size),
                              .allocations = up_to(UINT32_MAX),
                              .frees = up_to(UINT32_MAX),
                              .failed_requests = up_to(PTRDIFF_MAX)};
}

//@ USES_HEAP(heap);
tagheap_stats tagheap_get_stats(const tagheap *heap)
{
    check_handle(heap);
    if (!IS_USABLE(heap))
        return (tagheap_stats){0};
    size_t size = (size_t)heap->size;
    return (tagheap_stats){.capacity = size,
                           .used_bytes = up_to(size),
                           .free_bytes = up_to(size),
                           .overhead_bytes = up_to(size),
                           .peak_used_bytes = up_to(size),
                           .live_blocks = up_to(size),
                           .free_blocks = up_to(size),
                           .largest_free = up_to(size),
                           .smallest_free = up_to(size),
                           .failed_requests = up_to(PTRDIFF_MAX)};
}

//@ USES_HANDLE(heap);
void tagheap_reset_peaks(tagheap *heap)
{
    (void)heap;
}

/* `make dist` puts the library's own tagheap_status_text here. */
