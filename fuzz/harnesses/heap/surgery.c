#include "surgery.h"

#include "region/layout.h"

static const diagnosis nothing = {TAGHEAP_OK, 0};

static diagnosis at(const tagheap *heap, tagheap_status status, size_t index)
{
    return (diagnosis){status, heap->skipped + 4 * index};
}

static units unit_of(const session *s, int index)
{
    return (units)(s->model.blocks[index].data - (uint8_t *)s->heap.words) / UNIT_BYTES;
}

static units size_at(const word *words, units block)
{
    return words[HEADER(block)] / 2;
}

static size_t class_at(const word *words, units block)
{
    return model_class(USABLE_BYTES(size_at(words, block)));
}

static void flip(word *words, size_t map, size_t bit)
{
    words[map + bit / 32] ^= 1u << bit % 32;
}

static void set_link(word *words, size_t size_class, units back, units block)
{
    if (back == 0 && (words[HEADS + size_class] == 0) != (block == 0))
        flip(words, CLASS_MAP, size_class);
    words[LINK_AFTER(size_class, back)] = (word)block;
    if (block != 0)
        words[BACK_LINK(block)] = (word)LINK_AFTER(size_class, back);
}

static void take_off(word *words, units block)
{
    size_t size_class = class_at(words, block);
    size_t link = words[BACK_LINK(block)];
    set_link(words, size_class, link != HEADS + size_class ? link / UNIT_WORDS : 0,
             words[FORWARD_LINK(block)]);
}

static void put_after(word *words, size_t size_class, units back, units block)
{
    set_link(words, size_class, block, words[LINK_AFTER(size_class, back)]);
    set_link(words, size_class, back, block);
}

static void put_in_order(word *words, size_t size_class, units block)
{
    units back = 0;
    for (units next = words[HEADS + size_class]; next != 0 && next < block;
         next = words[FORWARD_LINK(back)])
        back = next;
    put_after(words, size_class, back, block);
}

/* Frees the live block after a free one, in every way but the merge. */
static diagnosis free_unmerged(tagheap *heap, units block)
{
    word *words = heap->words;
    units size = size_at(words, block);
    words[FOOTER_BEFORE(block + size)] = ++words[HEADER(block)];
    flip(words, LIVE_MAP((units)heap->end), block);
    put_in_order(words, class_at(words, block), block);
    heap->live_blocks--;
    heap->used_words -= (int32_t)USABLE_WORDS(size);
    heap->free_words += (int32_t)USABLE_WORDS(size);
    return at(heap, TAGHEAP_UNMERGED, HEADER(block));
}

static diagnosis break_counter(tagheap *heap, unsigned pick)
{
    switch (pick % 6) {
    case 0:
        heap->used_words--;
        break;
    case 1:
        heap->live_blocks++;
        break;
    case 2:
        heap->free_words -= 2;
        break;
    case 3:
        heap->peak_words = heap->used_words - 1;
        break;
    case 4:
        heap->peak_words = INT32_MAX;
        break;
    default:
        heap->failed = -1;
    }
    return (diagnosis){TAGHEAP_BAD_COUNTER, 0};
}

static diagnosis break_list(session *s, breakage kind, units block, unsigned pick)
{
    tagheap *heap = &s->heap;
    word *words = heap->words;
    size_t size_class = class_at(words, block);
    units forward = words[FORWARD_LINK(block)];
    units after = block + size_at(words, block);
    switch (kind) {
    case BREAK_MERGING:
        return after < (units)heap->end ? free_unmerged(heap, after) : nothing;
    case BREAK_LINK:
        words[FORWARD_LINK(block)] = (word)(pick % 2 == 0 ? after : block + 1);
        return at(heap, TAGHEAP_BAD_LINK, FORWARD_LINK(block));
    case BREAK_BACK_LINK:
        words[BACK_LINK(block)] += 1 + pick;
        return at(heap, TAGHEAP_BAD_BACK_LINK, BACK_LINK(block));
    case BREAK_CYCLE:
        words[FORWARD_LINK(block)] = words[HEADS + size_class];
        return at(heap, TAGHEAP_BAD_BACK_LINK, BACK_LINK((size_t)words[HEADS + size_class]));
    case BREAK_CLASS:
        take_off(words, block);
        put_in_order(words, (size_class + 1 + pick % 31) % (size_t)heap->classes, block);
        return at(heap, TAGHEAP_WRONG_CLASS, HEADER(block));
    case BREAK_ORDER:
        if (forward == 0 || s->model.policy != TAGHEAP_FIRST_FIT)
            return nothing;
        take_off(words, block);
        put_after(words, size_class, forward, block);
        return at(heap, TAGHEAP_BAD_ORDER, FORWARD_LINK(forward));
    case BREAK_LISTING:
        take_off(words, block);
        if (pick % 2 != 0)
            words[BACK_LINK(block)] = UINT32_MAX;
        return at(heap, TAGHEAP_UNLISTED, HEADER(block));
    default:
        take_off(words, block);
        set_link(words, size_class, block, block);
        return (diagnosis){TAGHEAP_UNLISTED, 0};
    }
}

diagnosis break_invariant(session *s, breakage kind, unsigned pick)
{
    tagheap *heap = &s->heap;
    word *words = heap->words;
    units end = (units)heap->end;
    units block = unit_of(s, (int)(pick % (unsigned)s->model.count));
    size_t index;
    switch (kind) {
    case BREAK_FENCE:
        index = pick % 2 == 0 ? FOOTER_BEFORE((units)heap->first) : HEADER(end);
        words[index] = 1 + pick;
        return at(heap, TAGHEAP_BAD_FENCE, index);
    case BREAK_HEADER:
        words[HEADER(block)] = (word)(2 * (pick < 128 ? end - block + 1 : MIN_UNITS - 1));
        return at(heap, TAGHEAP_BAD_HEADER, HEADER(block));
    case BREAK_FOOTER:
        index = FOOTER_BEFORE(block + size_at(words, block));
        words[index] ^= 1u << pick % 32;
        return at(heap, TAGHEAP_BAD_FOOTER, index);
    case BREAK_LIVE_MAP:
        index = pick < 128 ? block : (pick - 128) * (32 * LIVE_MAP_WORDS(end) - 1) / 127;
        flip(words, LIVE_MAP(end), index);
        return at(heap, TAGHEAP_BAD_LIVE_MAP, LIVE_MAP(end) + index / 32);
    case BREAK_COUNTER:
        return break_counter(heap, pick);
    case BREAK_CLASS_MAP:
        flip(words, CLASS_MAP, pick % MAX_CLASSES);
        return at(heap, TAGHEAP_BAD_CLASS_MAP, CLASS_MAP + pick % MAX_CLASSES / 32);
    default: {
        int free_block = model_pick(&s->model, pick, false);
        return free_block != NO_BLOCK ? break_list(s, kind, unit_of(s, free_block), pick) : nothing;
    }
    }
}

bool is_metadata(const session *s, size_t index)
{
    const tagheap *heap = &s->heap;
    if (index < PAYLOAD((size_t)heap->first) - 2)
        return index >= CLASS_MAP && index < HEADS + (size_t)heap->classes;
    const uint8_t *at = (const uint8_t *)(heap->words + index);
    for (int i = 0; i < s->model.count; i++) {
        const model_block *block = &s->model.blocks[i];
        if (at >= block->data + (block->live ? 0 : 8) && at < block->data + block->size)
            return false;
    }
    return index < REGION_WORDS((size_t)heap->end);
}
