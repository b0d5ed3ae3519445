#include "mistakes.h"

#include <string.h>

#include "oracles/contained.h"
#include "oracles/report.h"
#include "region/layout.h"

/* The program's own record of a block. No model can follow a damaged heap. */
typedef struct {
    uint8_t *data;
    size_t size;
} holding;

static holding held[MAX_CALLS], freed[MAX_CALLS];
static unsigned held_count, freed_count;

static holding *pick_held(uint8_t pick)
{
    return pick != 255 && held_count != 0 ? &held[pick % held_count] : NULL;
}

/* The last to be freed comes first. */
static holding *pick_freed(uint8_t pick)
{
    return freed_count != 0 ? &freed[freed_count - 1 - pick % freed_count] : NULL;
}

static void let_go(holding *block)
{
    freed[freed_count++] = *block;
    *block = held[--held_count];
}

static size_t word_at(const session *s, const uint8_t *data)
{
    return (offset_in(s, data) - s->heap.skipped) / 4;
}

/* Fills the new block with one small number, which is what most resembles a tag or a link. */
static void take(session *s, uint8_t *data, size_t size, uint8_t filling)
{
    show_pointer(s, data);
    expect_inside(s, data, size);
    after_call(s, data == NULL);
    if (data == NULL)
        return;
    for (size_t i = 0; i < size / 4 && i < 64; i++)
        s->heap.words[word_at(s, data) + i] = filling;
    held[held_count++] = (holding){data, size};
}

static void try_alloc(session *s, size_t size, uint8_t filling)
{
    announce(s, "alloc(%zu)", size);
    before_call(s);
    uint8_t *data = tagheap_alloc(&s->heap, size);
    if (data != NULL)
        expect_was_free(s, data, size);
    else
        expect_only_unlisted(s, 1);
    take(s, data, size, filling);
}

static void try_calloc(session *s, size_t count, size_t size)
{
    announce(s, "calloc(%zu, %zu)", count, size);
    before_call(s);
    take(s, tagheap_calloc(&s->heap, count, size), count * size, 0);
}

static void try_aligned(session *s, size_t alignment, size_t size)
{
    announce(s, "aligned_alloc(%zu, %zu)", alignment, size);
    before_call(s);
    uint8_t *data = tagheap_aligned_alloc(&s->heap, alignment, size);
    if (data != NULL && (uintptr_t)data % alignment != 0)
        fail(s, "the result is not aligned");
    take(s, data, size, 0);
}

static void try_realloc(session *s, holding *block, size_t size)
{
    if (block == NULL)
        return;
    announce(s, "realloc(offset %zu, %zu)", offset_in(s, block->data), size);
    before_call(s);
    uint8_t *data = tagheap_realloc(&s->heap, block->data, size);
    if (data != NULL)
        let_go(block);
    take(s, data, size, 0);
}

static void try_aligned_realloc(session *s, holding *block, size_t alignment, size_t size)
{
    if (block == NULL)
        return;
    announce(s, "aligned_realloc(offset %zu, %zu, %zu)", offset_in(s, block->data), alignment,
             size);
    before_call(s);
    uint8_t *data = tagheap_aligned_realloc(&s->heap, block->data, alignment, size);
    if (data != NULL && (uintptr_t)data % alignment != 0)
        fail(s, "the result is not aligned");
    if (data != NULL)
        let_go(block);
    take(s, data, size, 0);
}

static bool try_free(session *s, const holding *block)
{
    if (block == NULL)
        return false;
    announce(s, "free(offset %zu)", offset_in(s, block->data));
    before_call(s);
    tagheap_status status = tagheap_free(&s->heap, block->data);
    remark(" -> %s", tagheap_status_text(status));
    if ((status == TAGHEAP_DAMAGED) != (tagheap_health(&s->heap) == TAGHEAP_DAMAGED))
        fail(s, "free and tagheap_health disagree");
    if (status != TAGHEAP_OK)
        expect_only_unlisted(s, 2);
    after_call(s, status != TAGHEAP_OK);
    return status == TAGHEAP_OK;
}

static void try_grow(session *s, size_t new_size)
{
    announce(s, "grow(%zu)", new_size);
    if (new_size > s->size && new_size <= s->max_size)
        arena_grow(s->size = new_size);
    before_call(s);
    tagheap_status status = tagheap_grow(&s->heap, new_size);
    remark(" -> %s", tagheap_status_text(status));
    after_call(s, status != TAGHEAP_OK);
}

static void try_seek(session *s, size_t offset)
{
    announce(s, "next_block(from offset %zu)", offset);
    tagheap_block cursor = {.data = s->region + offset};
    if (!tagheap_next_block(&s->heap, &cursor))
        return;
    show_pointer(s, cursor.data);
    expect_inside(s, cursor.data, cursor.size);
    if (offset_in(s, cursor.data) <= offset)
        fail(s, "the walk does not move on");
}

/* The payload of one of the blocks, or else the first. */
static size_t some_payload(const session *s, const holding *block)
{
    return block != NULL ? word_at(s, block->data) : PAYLOAD((size_t)s->heap.first);
}

/* The payload of the last block that a walk finds, which is often the rest of the region. */
static size_t last_payload(const session *s)
{
    tagheap_block block = {0};
    while (tagheap_next_block(&s->heap, &block)) {}
    return word_at(s, block.data);
}

static uint32_t decode_word(const session *s, size_code code, size_t index)
{
    const uint32_t *words = s->heap.words;
    size_t stale = some_payload(s, pick_freed(code.value));
    switch (code.mode % 8) {
    case 0:
        return code.value;
    case 1:
        return code.value * 0x01010101u;
    case 2:
        return (uint32_t)code.value << code.mode / 8;
    case 3:
        return words[index] ^ 1u << code.value % 32;
    case 4:
        return (uint32_t)(stale / UNIT_WORDS);
    case 5:
        return (uint32_t)(index / UNIT_WORDS + code.value % 4u);
    case 6:
        return (uint32_t)stale + 1;
    default:
        return words[stale - 2 + code.mode / 8 % 4u];
    }
}

/* The program's mistakes stay inside the region, so any access outside it is the library's. */
static void overwrite(session *s, const char *mistake, size_t index, size_t count, uint32_t value)
{
    size_t words = (s->size - s->heap.skipped) / 4;
    index %= words;
    count = count < words - index ? count : words - index;
    announce(s, "MISTAKE: %s: %zu bytes of 0x%08x at offset %zu", mistake, 4 * count,
             (unsigned)value, s->heap.skipped + 4 * index);
    for (size_t i = 0; i < count; i++)
        s->heap.words[index + i] = value;
}

static void scribble(session *s, const char *mistake, size_t index, size_t count, size_code code)
{
    size_t words = (s->size - s->heap.skipped) / 4;
    overwrite(s, mistake, index, count, decode_word(s, code, index % words));
}

static size_t decode_place(const session *s, call next)
{
    size_t nudge = next.size.mode / 8 % 4u;
    switch (next.size.mode % 8) {
    case 0:
        return some_payload(s, pick_held(next.pick)) - 2 + nudge;
    case 1:
    case 2:
        return some_payload(s, pick_freed(next.pick)) - 2 + nudge;
    case 3:
    case 4:
        return last_payload(s) - 2 + nudge;
    case 5:
        return next.pick % 72u;
    case 6:
        return LIVE_MAP((size_t)s->heap.end) - 2 + next.pick % 16u;
    default:
        return next.pick + 256u * next.size.value;
    }
}

/* Gives a block a header and a footer that agree, and lie. */
static void retag(session *s, const holding *block, size_code code)
{
    size_t index = some_payload(s, block);
    size_t size = code.value / 2u;
    scribble(s, "a forged header", index - 1, 1, (size_code){0, code.value});
    scribble(s, "its footer", index + UNIT_WORDS * size - 2, 1, (size_code){0, code.value});
}

/* Makes a block the only one on the list of any class, with links that agree. */
static void misfile(session *s, size_t payload, size_t size_class)
{
    size_t map = CLASS_MAP + size_class / 32;
    overwrite(s, "a forged list head", HEADS + size_class, 1, (uint32_t)(payload / UNIT_WORDS));
    overwrite(s, "its class bit", map, 1, s->heap.words[map] | 1u << size_class % 32);
    overwrite(s, "its back link", payload, 1, (uint32_t)(HEADS + size_class));
    overwrite(s, "its forward link", payload + 1, 1, 0);
}

static void make_mistake(session *s, call next)
{
    const holding *block = pick_held(next.pick);
    size_t count = 1 + next.size.value % 8u;
    if (next.kind == MISTAKE_OVERRUN && block != NULL)
        scribble(s, "an overrun", word_at(s, block->data) + block->size / 4, count, next.word);
    else if (next.kind == MISTAKE_UNDERRUN && block != NULL && word_at(s, block->data) >= count)
        scribble(s, "an underrun", word_at(s, block->data) - count, count, next.word);
    else if (next.kind == MISTAKE_AFTER_FREE && freed_count != 0)
        scribble(s, "a write after free",
                 word_at(s, pick_freed(next.pick)->data) + next.size.mode % 4u, count, next.word);
    else if (next.kind == MISTAKE_STORE)
        scribble(s, "a stray store", decode_place(s, next), 1, next.word);
    else if (next.kind == MISTAKE_RETAG)
        retag(s, next.word.value % 2 == 0 ? block : pick_freed(next.pick), next.word);
    else if (next.kind == MISTAKE_MISFILE)
        misfile(s, some_payload(s, pick_freed(next.pick)),
                next.word.value % (size_t)s->heap.classes);
}

static void step(session *s, call next)
{
    const holding *stale = pick_freed(next.size.value);
    size_t size = decode_size(next.size, s->size, tagheap_get_stats(&s->heap).largest_free,
                              stale != NULL ? stale->size : 0);
    holding *block = pick_held(next.pick);
    switch (next.kind) {
    case CALL_ALLOC:
    case CALL_FORGE:
    case CALL_CROWD:
        try_alloc(s, size, next.pick);
        break;
    case CALL_FREE:
    case CALL_OVERRUN:
        if (try_free(s, block))
            let_go(block);
        break;
    case CALL_REALLOC:
        try_realloc(s, block, size);
        break;
    case CALL_CALLOC:
        try_calloc(s, size, decode_count(next.pick));
        break;
    case CALL_ALIGNED:
        try_aligned(s, decode_alignment(next.pick), size);
        break;
    case CALL_BAD_POINTER:
        try_free(s, pick_freed(next.pick));
        break;
    case CALL_GROW:
        try_grow(s, s->size + size);
        break;
    case CALL_SEEK:
        try_seek(s, size % s->size);
        break;
    case CALL_ALIGNED_REALLOC:
        try_aligned_realloc(s, block, decode_alignment(next.word.value), size);
        break;
    case CALL_RESET_PEAKS:
        announce(s, "reset_peaks()");
        tagheap_reset_peaks(&s->heap);
        break;
    default:
        make_mistake(s, next);
    }
}

void run_mistakes(session *s, input *in, unsigned version)
{
    s->model.count = 0;
    held_count = freed_count = 0;
    /* A few calls show that a stopped heap stays so; more would only slow the fuzzer. */
    for (int i = 0, stopped = 0; i < MAX_CALLS && stopped < 16 && in->left != 0; i++) {
        step(s, next_call(in, version, true));
        judge_inspection(s);
        stopped += tagheap_health(&s->heap) != TAGHEAP_OK;
    }
}
