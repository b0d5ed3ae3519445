#include "heaps.h"

#include <stdatomic.h>
#include <sys/mman.h>
#include <unistd.h>

#include "region/layout.h"
#include "tagheap_regions.h"

enum { GROWTH_STEP = 1 << 18 };

typedef struct {
    tagheap heap;
    char *region; /* NULL until it is started */
    size_t size;
    volatile bool busy;
} arena;

static arena arenas[MAX_HEAPS];

static bool is_in_use(const arena *a)
{
    return a != arenas + MAX_HEAPS && (a->region != NULL || a->busy);
}

static bool hold(arena *a)
{
    if (a->busy)
        return false;
    a->busy = true;
    atomic_signal_fence(memory_order_seq_cst);
    return true;
}

static void let_go(arena *a)
{
    atomic_signal_fence(memory_order_seq_cst);
    a->busy = false;
}

static arena *owner_of(const void *ptr)
{
    for (arena *a = arenas; is_in_use(a); a++)
        if ((uintptr_t)ptr - (uintptr_t)a->region < a->size)
            return a;
    return NULL;
}

static char *map_near(uintptr_t address, size_t bytes)
{
    void *start = mmap((void *)address, bytes, PROT_READ | PROT_WRITE, // NOLINT(*-int-to-ptr)
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    return start != MAP_FAILED ? start : NULL;
}

/* The size that a heap needs for a request, or 0 if that is too large. It grows by a factor, since
 * the live map must move, but by a small one, since addresses may be rationed. */
static size_t size_for(const arena *a, size_t alignment, size_t size)
{
    if (size >= TAGHEAP_MAX_REGION || alignment >= TAGHEAP_MAX_REGION)
        return 0;
    uint64_t least = (uint64_t)size + size / 127 + alignment + alignment / 127 + 1024;
    uint64_t more = least > a->size / 32 ? least : a->size / 32;
    uint64_t wanted = (a->size + more + GROWTH_STEP - 1) / GROWTH_STEP * GROWTH_STEP;
    if (a->size + least > TAGHEAP_MAX_REGION)
        return 0;
    return wanted < TAGHEAP_MAX_REGION ? (size_t)wanted : TAGHEAP_MAX_REGION;
}

/* Nothing is reserved. A heap starts well above the program's break, where the kernel puts no
 * mapping of its own choosing until all else is taken, and so can grow in place. */
static bool start(arena *a, tagheap_policy policy, size_t size)
{
    uint64_t address = (uintptr_t)sbrk(0) + ((uint64_t)(a - arenas + 1) << 33);
    char *region =
        size != 0 ? map_near((uintptr_t)(address / GROWTH_STEP * GROWTH_STEP + GROWTH_STEP), size)
                  : NULL;
    if (region == NULL)
        return false;
    tagheap_init_growable(&a->heap, region, size, TAGHEAP_MAX_REGION, policy);
    a->region = region;
    a->size = size;
    return true;
}

static bool grow(arena *a, size_t size)
{
    if (size == 0 || tagheap_health(&a->heap) != TAGHEAP_OK)
        return false;
    char *end = a->region + a->size;
    char *more = map_near((uintptr_t)end, size - a->size);
    if (more != end) {
        if (more != NULL)
            munmap(more, size - a->size);
        return false;
    }
    a->size = size;
    return tagheap_grow(&a->heap, size) == TAGHEAP_OK;
}

void *heaps_allocate(tagheap_policy policy, size_t alignment, size_t size, bool *has_missed)
{
    void *ptr = NULL;
    for (arena *a = arenas; ptr == NULL && is_in_use(a); a++) {
        if (hold(a)) {
            ptr = alignment <= TAGHEAP_ALIGNMENT ? tagheap_alloc(&a->heap, size)
                                                 : tagheap_aligned_alloc(&a->heap, alignment, size);
            let_go(a);
        }
        *has_missed = *has_missed || ptr == NULL;
    }
    for (arena *a = arenas; ptr == NULL && a != arenas + MAX_HEAPS; a++) {
        if (!hold(a))
            continue;
        size_t wanted = size_for(a, alignment, size);
        if (a->region != NULL ? grow(a, wanted) : start(a, policy, wanted))
            ptr = tagheap_aligned_alloc(&a->heap, alignment, size);
        let_go(a);
        if (a->region == NULL)
            break;
    }
    return ptr;
}

void *heaps_resize(void *ptr, size_t size, tagheap_status *status)
{
    arena *a = owner_of(ptr);
    *status = a != NULL ? TAGHEAP_OK : TAGHEAP_OUTSIDE;
    if (a == NULL || !hold(a))
        return NULL;
    *status = tagheap_check_pointer(&a->heap, ptr);
    void *result = tagheap_realloc(&a->heap, ptr, size);
    if (result == NULL && *status == TAGHEAP_OK && grow(a, size_for(a, 1, size)))
        result = tagheap_realloc(&a->heap, ptr, size);
    let_go(a);
    return result;
}

tagheap_status heaps_free(void *ptr)
{
    arena *a = owner_of(ptr);
    if (a == NULL || !hold(a))
        return a != NULL ? TAGHEAP_OK : TAGHEAP_OUTSIDE;
    tagheap_status status = tagheap_free(&a->heap, ptr);
    let_go(a);
    return status;
}

/* In the middle of a call the live map may be on the move, but a live block's header stands. */
size_t heaps_usable_size(const void *ptr)
{
    const arena *a = owner_of(ptr);
    if (a == NULL)
        return 0;
    return a->busy ? USABLE_BYTES(((const word *)ptr)[-1] / 2) : tagheap_usable_size(&a->heap, ptr);
}

uint64_t heaps_position(const void *ptr)
{
    const arena *a = owner_of(ptr);
    return a != NULL ? (uint64_t)(a - arenas) << 32 | (uint64_t)((const char *)ptr - a->region) : 0;
}

bool heaps_have_stopped(void)
{
    for (const arena *a = arenas; is_in_use(a); a++)
        if (!a->busy && tagheap_health(&a->heap) == TAGHEAP_DAMAGED)
            return true;
    return false;
}

tagheap_status heaps_check(void **where)
{
    tagheap_status status = TAGHEAP_OK;
    for (arena *a = arenas; status == TAGHEAP_OK && is_in_use(a); a++) {
        size_t offset;
        if (hold(a)) {
            status = tagheap_check(&a->heap, &offset);
            *where = a->region + offset;
            let_go(a);
        }
    }
    return status;
}

/* The calls on a const heap are safe on any bytes, so a busy one is counted too. */
tagheap_stats heaps_get_stats(void)
{
    tagheap_stats sum = {0};
    for (const arena *a = arenas; is_in_use(a); a++)
        if (a->region != NULL)
            sum = tagheap_regions_add_stats(sum, tagheap_get_stats(&a->heap));
    return sum;
}
