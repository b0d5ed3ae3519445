/* Finds heaps by their own bytes. A fence and a header may start one. The class map must then agree
 * with the list heads, and at its end the live map must agree with the tags. */
#include "layout.h"

enum {
    ENOUGH_BLOCKS = 64,
    ENOUGH_EVIDENCE = 4,
    MOST_CONTROL_BYTES = 4 * (HEADS + MAX_CLASSES + 8)
};

size_t next_live(const dump_layout *layout, size_t from, size_t to)
{
    for (; from < to && layout->has_map; from += 32 - from % 32) {
        uint32_t bits = word_at(layout, LIVE_MAP(layout->end) + from / 32) >> from % 32;
        if (bits != 0)
            return from + (size_t)__builtin_ctz(bits) < to ? from + (size_t)__builtin_ctz(bits)
                                                           : to;
    }
    return to;
}

size_t walk_up(const dump_layout *layout, size_t to, unsigned *count)
{
    size_t block = layout->first;
    for (size_t size; (size = confirmed_size(layout, block)) != 0 && size <= to - block;
         block += size)
        *count += *count < ENOUGH_BLOCKS;
    return block;
}

bool map_agrees(const dump_layout *layout, size_t reached)
{
    size_t from = 0;
    for (size_t block = layout->first; block < reached; block += header_at(layout, block) / 2)
        if (header_at(layout, block) % 2 == 0) {
            if (next_live(layout, from, block + 1) != block)
                return false;
            from = block + 1;
        }
    return next_live(layout, from, reached) == reached;
}

tagheap usual_handle(const dump_layout *layout, size_t max_size)
{
    static _Alignas(16) char start[32];
    tagheap heap;
    layout->engine->describe(&heap, start + 16 - layout->skipped, layout->size, max_size,
                             TAGHEAP_FIRST_FIT);
    return heap;
}

bool heads_agree(const dump_layout *layout, bool may_be_empty)
{
    if (!may_be_empty && (word_at(layout, CLASS_MAP) | word_at(layout, CLASS_MAP + 1)) == 0)
        return false;
    for (size_t size_class = 0; size_class < MAX_CLASSES; size_class++) {
        uint32_t head = size_class < class_count(layout) ? word_at(layout, HEADS + size_class) : 0;
        if (bit_at(layout, CLASS_MAP, size_class) != (head != 0) ||
            (head != 0 && (head < layout->first || head >= MAX_UNITS || size_class < MIN_UNITS)))
            return false;
    }
    return true;
}

static bool is_head(const dump_layout *layout, size_t block)
{
    for (size_t link = HEADS; link < HEADS + class_count(layout); link++)
        if (word_at(layout, link) == block)
            return true;
    return false;
}

/* Whether the heap can end at `end`, if so many `blocks` are sound up to `reached`. The last footer
 * and the fence must be there, unless the block at `reached` is itself the last. */
static bool ends_at(dump_layout *layout, size_t end, size_t reached, unsigned blocks)
{
    uint32_t header = header_at(layout, reached), footer = word_at(layout, FOOTER_BEFORE(end));
    bool is_fenced = header_at(layout, end) == 0, is_next = end == reached + header / 2;
    layout->end = end;
    if ((!is_next && (!is_fenced || footer / 2 < MIN_UNITS || footer / 2 > end - reached)) ||
        end < layout->first + MIN_UNITS || bytes_in_use(layout, end) > layout->size ||
        !map_agrees(layout, reached))
        return false;
    bool is_marked = bit_at(layout, LIVE_MAP(end), reached);
    if (is_next)
        return header % 2 == 0 && end != reached ? is_marked : is_fenced && !is_marked;
    size_t last = end - footer / 2;
    bool is_confirmed =
        header_at(layout, last) == footer || last == reached + header / 2 || is_head(layout, last);
    bool is_mapped = (footer % 2 == 0) == bit_at(layout, LIVE_MAP(end), last) &&
                     next_live(layout, last + 1, end) == end;
    return is_mapped && (is_marked || blocks != 0 || is_head(layout, reached)) &&
           (is_confirmed || (is_marked && blocks > 2));
}

/* The end that the file's size gives, if the tags lead there or the last block is whole. */
static bool ends_with_the_file(dump_layout *layout, size_t end, size_t reached)
{
    size_t last = word_at(layout, FOOTER_BEFORE(end)) / 2;
    layout->end = end;
    if (end == 0 || reached > end)
        return false;
    if (reached == end)
        return header_at(layout, end) == 0 || map_agrees(layout, end);
    return header_at(layout, end) == 0 && last != 0 && last < end - reached &&
           confirmed_size(layout, end - last) == last &&
           word_at(layout, word_at(layout, BACK_LINK(reached))) != reached;
}

/* Looks for the heap's end, and counts what speaks for the layout. Returns how many blocks are sound.
 * `budget` keeps the time linear, however many places look like a start. */
static unsigned weigh(dump_layout *layout, size_t usual_end, size_t *budget)
{
    unsigned blocks = 0;
    size_t limit = layout->size / UNIT_BYTES, reached = walk_up(layout, limit, &blocks);
    size_t next = reached + header_at(layout, reached) / 2;
    layout->evidence = blocks + heads_agree(layout, false);
    for (size_t link = HEADS, head; link < HEADS + class_count(layout); link++)
        if ((head = word_at(layout, link)) != 0 && word_at(layout, BACK_LINK(head)) == link)
            layout->evidence += 2;
    layout->has_map = true;
    bool found = ends_at(layout, next, reached, blocks);
    if (class_count(layout) < MAX_CLASSES &&
        layout->engine->class_start(class_count(layout)) < limit)
        limit = layout->engine->class_start(class_count(layout));
    *budget -= reached < *budget ? reached : *budget;
    bool is_promising = usual_end != 0 || layout->evidence > blocks || blocks > 2;
    for (size_t end = reached + 1; !found && is_promising && end <= limit && *budget != 0;
         end++, --*budget)
        found = ends_at(layout, end, reached, blocks);
    size_t end = found ? layout->end : next;
    bool fills_the_file = (!found || end == usual_end) && blocks + found != 0 &&
                          ends_with_the_file(layout, usual_end, reached);
    layout->end = fills_the_file ? usual_end : end;
    layout->has_map = found || fills_the_file;
    /* A fence ends the heap even if the live map is damaged, but any better reading wins. */
    layout->has_end =
        layout->has_map || (next == reached && bytes_in_use(layout, next) <= layout->size);
    if (layout->has_end && !found && layout->evidence > ENOUGH_EVIDENCE)
        layout->evidence = ENOUGH_EVIDENCE;
    layout->evidence += (found ? ENOUGH_EVIDENCE : 0u) + (fills_the_file ? 2u : 0u);
    return blocks;
}

/* Small numbers can pass for one short block. Two in a row, or one of half the heap, seldom do. */
static bool has_sound_top(const dump_layout *layout)
{
    size_t last = layout->end - word_at(layout, FOOTER_BEFORE(layout->end)) / 2;
    if (last < layout->first || last >= layout->end)
        return false;
    size_t before = word_at(layout, FOOTER_BEFORE(last)) / 2;
    return last <= layout->end / 2 || last == layout->first ||
           (before != 0 && before < last && confirmed_size(layout, last - before) == before);
}

typedef struct {
    const dump_image *image;
    const dump_piece *piece;
    const dump_hints *hints;
    size_t budget;
    dump_layout best;
} election;

/* Tries each layout whose first header is at `header`. If the start `is_damaged`, the heap must fill
 * the piece, or the size given. One that starts the piece is more likely, so it needs less evidence. */
static void try_header(election *vote, size_t header, bool is_damaged)
{
    for (int variant = 0; variant < 4; variant++) {
        dump_layout one = {.engine = variant < 2 ? &engine_8 : &engine_16,
                           .big_endian = variant % 2 != 0},
                    *layout = &one;
        one.origin = vote->piece->address - vote->piece->offset;
        for (one.first = (HEADS + EXACT_CLASSES + 1) / UNIT_WORDS + 1;
             FOOTER_BEFORE(one.first) < HEADS + MAX_CLASSES + UNIT_WORDS &&
             4 * HEADER(one.first) <= header;
             one.first++) {
            size_t words = header - 4 * HEADER(one.first), start = words < UNIT_BYTES ? 0 : words;
            one.skipped = words - start;
            one.bytes = vote->image->bytes + (one.offset = vote->piece->offset + start);
            one.size = vote->piece->size - start;
            if (one.size < TAGHEAP_MIN_REGION ||
                (is_damaged ? start != 0
                            : !heads_agree(layout, vote->budget != 0 &&
                                                       confirmed_size(layout, one.first) != 0)))
                continue;
            dump_layout sized = one;
            sized.size = vote->hints->size != 0 ? vote->hints->size : one.size;
            tagheap usual = usual_handle(&sized, sized.size);
            bool may_fill = start == 0 && sized.size <= one.size &&
                            (size_t)usual.classes <= class_count(layout);
            unsigned blocks = weigh(layout, may_fill ? (size_t)usual.end : 0, &vote->budget);
            one.evidence += start == 0 && !is_damaged && !one.has_end
                                ? 2u + (one.first == (size_t)usual.first)
                                : 0;
            if (one.evidence < ENOUGH_EVIDENCE ||
                (is_damaged &&
                 (!one.has_map || one.end != (size_t)usual.end || one.evidence == ENOUGH_EVIDENCE ||
                  (blocks == 0 && !heads_agree(layout, false) && !has_sound_top(layout)))))
                continue;
            one.evidence = (2 * one.evidence + fits_hints(layout, vote->image, vote->hints)) * 2 *
                               ENOUGH_BLOCKS +
                           blocks;
            bool is_equal = one.evidence == vote->best.evidence;
            one.is_tied = is_equal && (vote->best.is_tied || one.engine != vote->best.engine ||
                                       one.big_endian != vote->best.big_endian);
            vote->best.is_tied = is_equal ? one.is_tied : vote->best.is_tied;
            /* Of equals, a handle is most likely to confirm the little-endian one. */
            if (one.evidence > vote->best.evidence ||
                (is_equal && vote->best.big_endian > one.big_endian))
                vote->best = one;
        }
    }
}

void search_piece(dump_heaps *found, const dump_image *image, const dump_piece *piece,
                  const dump_hints *hints)
{
    election vote = {image, piece, hints, .budget = 4 * piece->size + (1 << 20)};
    const uint8_t *bytes = image->bytes + piece->offset;
    for (size_t header = 4; header + 4 <= piece->size && found->count < MAX_HEAPS; header++) {
        if (memcmp(bytes + header - 4, "\0\0\0", 4) == 0 &&
            memcmp(bytes + header, "\0\0\0", 4) != 0)
            try_header(&vote, header, false);
        bool is_unclear = header == MOST_CONTROL_BYTES && !vote.best.has_map;
        for (size_t near = 0; is_unclear && near < header; near++)
            try_header(&vote, near, true);
        const dump_layout *layout = &vote.best;
        size_t elected = layout->offset - piece->offset;
        if (layout->evidence != 0 && header >= elected + MOST_CONTROL_BYTES) {
            found->heaps[found->count++] = vote.best;
            header = layout->has_end && elected + UNIT_BYTES * layout->end > header
                         ? elected + UNIT_BYTES * layout->end
                         : header;
            vote.best = (dump_layout){0};
        }
    }
}
