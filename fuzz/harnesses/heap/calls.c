#include "calls.h"

#include <string.h>

#include "oracles/judge.h"
#include "oracles/report.h"

/* Gives a live payload contents of its own from byte `from` on. */
static void fill(session *s, const uint8_t *data, size_t from)
{
    const model_block *block = &s->model.blocks[model_find(&s->model, data)];
    uint8_t *expected = s->expected + offset_in(s, data);
    size_t patterned = block->size - from < 96 ? block->size : from + 96;
    for (size_t i = from; i < patterned; i++)
        expected[i] = (uint8_t)((size_t)s->calls * 37 + i * 11 + 1);
    memset(expected + patterned, s->calls | 1, block->size - patterned);
    memcpy(block->data + from, expected + from, block->size - from);
}

static void expect_pointer(session *s, const uint8_t *got, const uint8_t *want)
{
    show_pointer(s, got);
    if (got == want)
        return;
    if (want == NULL)
        fail(s, "the result should be NULL");
    fail(s, "the result should be offset %zu", offset_in(s, want));
}

static void call_alloc(session *s, size_t size)
{
    announce(s, "alloc(%zu)", size);
    uint8_t *got = tagheap_alloc(&s->heap, size);
    expect_pointer(s, got, model_alloc(&s->model, size));
    s->model.allocations += got != NULL;
    if (got != NULL)
        fill(s, got, 0);
}

/* Many small blocks, with the whole heap judged only after the last. */
static void call_crowd(session *s, int count, size_t size)
{
    size_t failed = s->model.failed;
    for (; count > 0 && s->crowd < MAX_CROWD && s->model.failed == failed; count--, s->crowd++)
        call_alloc(s, size);
}

static void call_calloc(session *s, size_t count, size_t size)
{
    announce(s, "calloc(%zu, %zu)", count, size);
    size_t product;
    if (__builtin_mul_overflow(count, size, &product))
        product = SIZE_MAX;
    uint8_t *got = tagheap_calloc(&s->heap, count, size);
    expect_pointer(s, got, model_alloc(&s->model, product));
    s->model.allocations += got != NULL;
    if (got != NULL) {
        memset(s->expected + offset_in(s, got), 0,
               s->model.blocks[model_find(&s->model, got)].size);
        judge_heap(s);
        fill(s, got, 0);
    }
}

static void call_aligned(session *s, size_t alignment, size_t size)
{
    announce(s, "aligned_alloc(%zu, %zu)", alignment, size);
    uint8_t *got = tagheap_aligned_alloc(&s->heap, alignment, size);
    show_pointer(s, got);
    const char *complaint = model_aligned(&s->model, alignment, size, got);
    if (complaint != NULL)
        fail(s, "%s", complaint);
    s->model.allocations += got != NULL;
    if (got != NULL)
        fill(s, got, 0);
}

static void call_free(session *s, int index)
{
    if (index == NO_BLOCK) {
        announce(s, "free(NULL)");
        expect_status(s, tagheap_free(&s->heap, NULL), TAGHEAP_OK);
        return;
    }
    uint8_t *data = s->model.blocks[index].data;
    announce(s, "free(offset %zu)", offset_in(s, data));
    expect_status(s, tagheap_free(&s->heap, data), TAGHEAP_OK);
    model_free(&s->model, index);
    s->model.frees++;
}

/* What `got` must now hold, having taken the place of `old`, if there was one. */
static void carry_over(session *s, model_block old, uint8_t *got)
{
    if (got == NULL)
        return;
    s->model.allocations += old.data == NULL;
    size_t new_size = s->model.blocks[model_find(&s->model, got)].size;
    size_t kept = old.size < new_size ? old.size : new_size;
    if (kept != 0)
        memmove(s->expected + offset_in(s, got), s->expected + offset_in(s, old.data), kept);
    fill(s, got, kept);
}

static void call_realloc(session *s, int index, size_t size)
{
    model_block old = index != NO_BLOCK ? s->model.blocks[index] : (model_block){0};
    if (old.data == NULL)
        announce(s, "realloc(NULL, %zu)", size);
    else
        announce(s, "realloc(offset %zu, %zu)", offset_in(s, old.data), size);
    uint8_t *got = tagheap_realloc(&s->heap, old.data, size);
    expect_pointer(s, got,
                   old.data != NULL ? model_realloc(&s->model, index, size)
                                    : model_alloc(&s->model, size));
    carry_over(s, old, got);
}

static void call_aligned_realloc(session *s, int index, size_t alignment, size_t size)
{
    model_block old = index != NO_BLOCK ? s->model.blocks[index] : (model_block){0};
    if (old.data == NULL)
        announce(s, "aligned_realloc(NULL, %zu, %zu)", alignment, size);
    else
        announce(s, "aligned_realloc(offset %zu, %zu, %zu)", offset_in(s, old.data), alignment,
                 size);
    uint8_t *got = tagheap_aligned_realloc(&s->heap, old.data, alignment, size);
    show_pointer(s, got);
    const char *complaint = model_aligned_realloc(&s->model, index, alignment, size, got);
    if (complaint != NULL)
        fail(s, "%s", complaint);
    carry_over(s, old, got);
}

static void call_reset_peaks(session *s)
{
    announce(s, "reset_peaks()");
    tagheap_reset_peaks(&s->heap);
    s->model.peak = 0;
    s->model.least_free = SIZE_MAX;
}

/* Every call that takes a pointer must refuse this one, and change nothing. */
static void expect_rejected(session *s, void *ptr, tagheap_status cause)
{
    take_snapshot(s);
    expect_status(s, tagheap_free(&s->heap, ptr), cause);
    if (tagheap_check_pointer(&s->heap, ptr) != cause || tagheap_usable_size(&s->heap, ptr) != 0 ||
        tagheap_realloc(&s->heap, ptr, 1) != NULL ||
        tagheap_aligned_realloc(&s->heap, ptr, 64, 1) != NULL)
        fail(s, "check_pointer, usable_size or realloc disagrees with free");
    expect_snapshot(s);
}

/* Near a block, or anywhere at all. It is built from an integer because it may point to nothing. */
static void *stray_pointer(const session *s, uint8_t pick, size_t distance)
{
    uintptr_t base = pick < 192 ? (uintptr_t)s->model.blocks[pick / 2 % s->model.count].data
                                : (uintptr_t)s->region + (pick < 224 ? 0 : s->size);
    return (void *)(pick % 2 == 0 ? base + distance : base - distance); // NOLINT(*-no-int-to-ptr)
}

static void call_bad_pointer(session *s, void *ptr)
{
    int index = model_find(&s->model, ptr);
    if (ptr == NULL || (index != NO_BLOCK && s->model.blocks[index].live))
        return;
    size_t skipped = -(uintptr_t)s->region % TAGHEAP_ALIGNMENT;
    size_t offset = offset_in(s, ptr);
    announce(s, "free(offset %td), which is no live block", (ptrdiff_t)offset);
    expect_rejected(s, ptr,
                    offset >= skipped && offset < s->size ? TAGHEAP_NOT_LIVE : TAGHEAP_OUTSIDE);
}

static void call_seek(session *s, void *ptr)
{
    announce(s, "next_block(from offset %td)", (ptrdiff_t)offset_in(s, ptr));
    const model_block *want = NULL;
    if (ptr == NULL || offset_in(s, ptr) - -(uintptr_t)s->region % TAGHEAP_ALIGNMENT < s->size)
        for (int i = s->model.count - 1; i >= 0; i--)
            if ((uintptr_t)s->model.blocks[i].data > (uintptr_t)ptr)
                want = &s->model.blocks[i];
    tagheap_block cursor = {.data = ptr};
    bool moved = tagheap_next_block(&s->heap, &cursor);
    expect_pointer(s, moved ? cursor.data : NULL, want != NULL ? want->data : NULL);
    if ((!moved && cursor.data != ptr) || tagheap_next_block(&s->heap, NULL))
        fail(s, "a cursor moved, and should not have");
}

/* Writes a likeness of a block inside a live payload, and hands it to the library. */
static void call_forge(session *s, int index, size_code code)
{
    if (index == NO_BLOCK || s->model.blocks[index].size < TAGHEAP_ALIGNMENT + MIN_BLOCK)
        return;
    const model_block *block = &s->model.blocks[index];
    size_t room = (block->size + TAGS) / TAGHEAP_ALIGNMENT - 1;
    uint32_t size = (uint32_t)(room - code.value % room);
    uint32_t tag = 2 * size + code.mode % 2u;
    uint8_t *forged = block->data + TAGHEAP_ALIGNMENT;
    memcpy(forged - 4, &tag, 4);
    if (size < room)
        memcpy(forged + (size_t)size * TAGHEAP_ALIGNMENT - TAGS, &tag, 4);
    memcpy(s->expected + offset_in(s, block->data), block->data, block->size);
    announce(s, "free(offset %zu), behind forged tags", offset_in(s, forged));
    expect_rejected(s, forged, TAGHEAP_NOT_LIVE);
    call_seek(s, forged);
}

/* A spoilt footer must not lead the next block's free astray. */
static void free_behind_overrun(session *s, int index)
{
    if (index + 1 == s->model.count || !s->model.blocks[index + 1].live)
        return;
    call_free(s, index + 1);
}

static void call_overrun(session *s, int index, size_code code)
{
    if (index == NO_BLOCK)
        return;
    uint8_t *data = s->model.blocks[index].data;
    bool footer = code.mode % 8 < 6;
    uint8_t *tag = footer ? data + s->model.blocks[index].size : data - 4;
    uint32_t good;
    memcpy(&good, tag, 4);
    uint32_t bad = good ^ (uint32_t)(code.value != 0 ? code.value : 1) << 8 * (code.mode >> 3 & 3);
    size_t claimed = (size_t)(bad / 2) * TAGHEAP_ALIGNMENT;
    /* Where the damaged tag points, a payload could hold its twin by chance. */
    size_t twin = footer ? offset_in(s, tag) + 4 - claimed : offset_in(s, tag) - 4 + claimed;
    if (twin < s->size - 4 && memcmp(s->region + twin, &bad, 4) == 0)
        return;
    memcpy(tag, &bad, 4);
    announce(s, "free(offset %zu), its %s overwritten", offset_in(s, data),
             footer ? "footer" : "header");
    expect_rejected(s, data, TAGHEAP_OVERRUN);
    if (footer && code.mode >= 128)
        free_behind_overrun(s, index);
    memcpy(tag, &good, 4);
}

static void call_grow(session *s, size_t new_size)
{
    announce(s, "grow(%zu)", new_size);
    tagheap_status want = new_size < s->size       ? TAGHEAP_TOO_SMALL
                          : new_size > s->max_size ? TAGHEAP_TOO_LARGE
                                                   : TAGHEAP_OK;
    if (want == TAGHEAP_OK)
        arena_grow(s->size = new_size);
    expect_status(s, tagheap_grow(&s->heap, new_size), want);
    model_extend(&s->model, judge_extent(s));
}

void run_call(session *s, call next)
{
    int picked_free = model_pick(&s->model, next.size.value, false);
    size_t size = decode_size(next.size, s->size, model_stats(&s->model, s->size).largest_free,
                              picked_free != NO_BLOCK ? s->model.blocks[picked_free].size : 0);
    int index = next.pick == 255 ? NO_BLOCK : model_pick(&s->model, next.pick, true);
    switch (next.kind) {
    case CALL_ALLOC:
        call_alloc(s, size);
        break;
    case CALL_FREE:
        call_free(s, index);
        break;
    case CALL_REALLOC:
        call_realloc(s, index, size);
        break;
    case CALL_CALLOC:
        call_calloc(s, size, decode_count(next.pick));
        break;
    case CALL_ALIGNED:
        call_aligned(s, decode_alignment(next.pick), size);
        break;
    case CALL_BAD_POINTER:
        call_bad_pointer(s, stray_pointer(s, next.pick, size));
        break;
    case CALL_FORGE:
        call_forge(s, index, next.size);
        break;
    case CALL_OVERRUN:
        call_overrun(s, index, next.size);
        break;
    case CALL_GROW:
        call_grow(s, s->size + size);
        break;
    case CALL_SEEK:
        call_seek(s, stray_pointer(s, next.pick, size));
        break;
    case CALL_ALIGNED_REALLOC:
        call_aligned_realloc(s, index, decode_alignment(next.word.value), size);
        break;
    case CALL_RESET_PEAKS:
        call_reset_peaks(s);
        break;
    case CALL_CROWD:
        call_crowd(s, 8 * next.pick, 1 + size % 24);
        break;
    default:
        fail(s, "this harness makes no mistakes");
    }
    judge_heap(s);
}
