#include "damage.h"

#include <string.h>

#include "oracles/judge.h"
#include "oracles/report.h"
#include "region/layout.h"
#include "surgery.h"

enum { MAX_DAMAGES = 32 };

/* A word near the start or end of a block, in the control data, or anywhere. */
static size_t next_word(const session *s, input *in)
{
    uint8_t mode = next_byte(in);
    uint32_t value = next_number(in, 2);
    size_t words = (s->size - s->heap.skipped) / 4;
    const model_block *block = &s->model.blocks[value % (unsigned)s->model.count];
    size_t payload = (size_t)(block->data - (uint8_t *)s->heap.words) / 4;
    switch (mode % 4) {
    case 0:
        return (payload - 2 + mode / 4 % 5u) % words;
    case 1:
        return value % 72u % words;
    case 2:
        return (LIVE_MAP((size_t)s->heap.end) - 2 + value % 8u) % words;
    default:
        return (value * 4u + mode / 64u) % words;
    }
}

/* The checker may write nothing, and must name a place inside the region. */
static diagnosis run_checker(session *s)
{
    static uint8_t before[ARENA_BYTES];
    memcpy(before, s->region, s->size);
    diagnosis found = {TAGHEAP_OK, SIZE_MAX};
    found.status = tagheap_check(&s->heap, &found.offset);
    if (memcmp(before, s->region, s->size) != 0)
        fail(s, "the checker wrote to the region");
    if (found.offset >= s->size)
        fail(s, "the checker names offset %zu, outside the region", found.offset);
    return found;
}

static void flip_bit(session *s, size_t index, unsigned bit)
{
    bool matters = is_metadata(s, index);
    announce(s, "check, with bit %u flipped in the %s word at offset %zu", bit,
             matters ? "bookkeeping" : "payload or padding", s->heap.skipped + 4 * index);
    s->heap.words[index] ^= 1u << bit;
    if ((run_checker(s).status != TAGHEAP_OK) != matters)
        fail(s, matters ? "the checker missed it" : "the checker reported it");
}

static void operate(session *s, breakage kind, uint8_t pick)
{
    diagnosis want = break_invariant(s, kind, pick);
    announce(s, "check, after damage that calls for \"%s\"", tagheap_status_text(want.status));
    diagnosis got = run_checker(s);
    expect_status(s, got.status, want.status);
    if (got.offset != want.offset)
        fail(s, "the checker names offset %zu, and should name %zu", got.offset, want.offset);
}

/* After this much damage the right verdict is unknown, but an accepted heap must still work. */
static void check_wreck(session *s)
{
    tagheap_block cursor = {0};
    for (int i = 0; i < s->model.count; i++)
        tagheap_check_pointer(&s->heap, s->model.blocks[i].data);
    tagheap_check_pointer(&s->heap, s->heap.words);
    if (run_checker(s).status != TAGHEAP_OK)
        return;
    tagheap_alloc(&s->heap, 1);
    while (tagheap_next_block(&s->heap, &cursor))
        if (cursor.live)
            tagheap_free(&s->heap, cursor.data);
    if (tagheap_check(&s->heap, NULL) != TAGHEAP_OK || tagheap_get_stats(&s->heap).live_blocks != 0)
        fail(s, "the checker accepted a heap that does not work");
}

static void overwrite_words(session *s, input *in, int count)
{
    announce(s, "check, with %d words overwritten", count);
    for (int i = 0; i < count; i++) {
        size_t index = next_word(s, in);
        s->heap.words[index] = next_number(in, 1 + next_byte(in) % 4);
    }
    check_wreck(s);
}

static void replace_bytes(session *s, input *in, size_t from)
{
    announce(s, "check, with arbitrary bytes from offset %zu on", from);
    size_t period = in->left != 0 ? in->left : 1;
    uint8_t *bytes = s->region + from;
    size_t count = s->size - from;
    for (size_t i = 0; i < period && i < count; i++)
        bytes[i] = next_byte(in);
    for (size_t done = period; done < count; done *= 2)
        memcpy(bytes + done, bytes, done < count - done ? done : count - done);
    check_wreck(s);
}

void run_damage(session *s, input *in)
{
    tagheap handle = s->heap;
    take_snapshot(s);
    for (int i = 0; i < MAX_DAMAGES && in->left != 0; i++) {
        uint8_t kind = next_byte(in);
        if (kind % 8 < 3)
            flip_bit(s, next_word(s, in), kind / 8u);
        else if (kind % 8 < 6)
            operate(s, (breakage)(kind / 8 % BREAKAGES), next_byte(in));
        else if (kind % 8 == 6)
            overwrite_words(s, in, 1 + kind / 8 % 8);
        else
            replace_bytes(s, in, kind < 128 ? 0 : s->heap.skipped + 4 * next_word(s, in));
        s->heap = handle;
        memcpy(s->region, s->snapshot, s->size);
    }
}
