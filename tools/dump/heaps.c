/* The heaps of an image: those that the search finds, made exact by any handle in the image. */
#include <inttypes.h>
#include <stdlib.h>

#include "layout.h"

bool fits_hints(const dump_layout *layout, const dump_image *image, const dump_hints *hints)
{
    return (hints->engine == NULL || hints->engine == layout->engine) &&
           (!image->has_address ||
            (layout->origin + layout->offset + layout->skipped) % UNIT_BYTES == 0);
}

static uint64_t long_at(const dump_layout *at, size_t index)
{
    return (uint64_t)word_at(at, index + !at->big_endian) << 32 |
           word_at(at, index + at->big_endian);
}

/* Reads a `tagheap` whose pointer takes `width` words, if init could have made it. `origin` gets the
 * region's address. */
static bool read_handle(dump_layout *layout, dump_layout at, size_t width)
{
    const uint8_t *flags = at.bytes + 4 * width;
    int32_t field[9];
    for (size_t i = 0; i < 9; i++)
        field[i] = (int32_t)word_at(&at, width + 1 + i);
    uint64_t words = width == 1 ? word_at(&at, 0) : long_at(&at, 0),
             size = long_at(&at, 10 + 2 * width), most = long_at(&at, 12 + 2 * width);
    tagheap heap = {NULL,     flags[0],
                    flags[1], flags[2],
                    field[0], field[1],
                    field[2], field[3],
                    field[4], field[5],
                    field[6], field[7],
                    field[8], (ptrdiff_t)(width == 1 ? word_at(&at, 11) : long_at(&at, 12)),
                    size,     most};
    for (int i = 0; i < 2 && heap.running <= 1 && heap.policy <= LAST_POLICY &&
                    TAGHEAP_MIN_REGION <= size && size <= most && most <= TAGHEAP_MAX_REGION;
         i++) {
        *layout = (dump_layout){NULL,
                                0,
                                (size_t)size,
                                words - heap.skipped,
                                i == 0 ? &engine_8 : &engine_16,
                                at.big_endian,
                                true,
                                true,
                                true,
                                .skipped = heap.skipped % (i == 0 ? 8u : 16u),
                                (size_t)heap.first,
                                (size_t)heap.end,
                                .handle = heap};
        tagheap usual = usual_handle(layout, (size_t)most);
        if (words != 0 && words % UNIT_BYTES == 0 && usual.skipped == heap.skipped &&
            usual.first == heap.first && usual.classes == heap.classes && heap.end <= usual.end &&
            usual.end < heap.end + (int64_t)MIN_UNITS)
            return true;
    }
    return false;
}

static void find_handles(dump_heaps *handles, const dump_image *image)
{
    /* The number of classes is a word of 32 to 64, whose low byte is at `low`. */
    for (size_t low = 16; low < image->size; low++)
        for (size_t variant = 0;
             variant < 4 && image->bytes[low] - EXACT_CLASSES <= MAX_CLASSES - EXACT_CLASSES;
             variant++) {
            size_t width = 1 + variant / 2, before = 4 * (width + 3) + 3 * (variant % 2),
                   start = low - before;
            dump_layout at = {image->bytes + (low >= before ? start : 0),
                              .size = image->size - start, .big_endian = variant % 2 != 0};
            if (low >= before && at.size >= 56 + 8 * width &&
                word_at(&at, width + 3) == image->bytes[low] && handles->count < MAX_HEAPS)
                handles->count += read_handle(&handles->heaps[handles->count], at, width);
        }
}

static bool counts_agree(const dump_layout *layout, const tagheap *handle)
{
    int32_t count = 0;
    for (size_t block = 0; (block = next_live(layout, block + 1, layout->end)) != layout->end;)
        count++;
    return count == handle->live_blocks;
}

/* The address of offset 0 that puts the most handles on heaps like them. False if none is ahead. */
static bool infer_origin(const dump_heaps *found, const dump_heaps *handles, uint64_t *origin)
{
    uint64_t origins[4 * MAX_HEAPS];
    size_t count = 0, most = 0;
    for (const dump_layout *heap = found->heaps; heap != found->heaps + found->count; heap++)
        for (const dump_layout *one = handles->heaps;
             one != handles->heaps + handles->count && count < 4 * (size_t)MAX_HEAPS; one++)
            if (one->engine == heap->engine && one->big_endian == heap->big_endian &&
                one->first == heap->first &&
                (heap->has_map ? one->end == heap->end && counts_agree(heap, &one->handle)
                               : handles->count == 1 && found->count == 1))
                origins[count++] = one->origin + one->skipped - heap->offset - heap->skipped;
    bool is_ahead = false;
    for (size_t i = 0, votes = 0; i < count; i++, votes = 0) {
        for (size_t j = 0; j < count; j++)
            votes += origins[j] == origins[i];
        is_ahead = votes > most || (is_ahead && (votes < most || origins[i] == *origin));
        *origin = votes > most ? origins[i] : *origin;
        most = votes > most ? votes : most;
    }
    return is_ahead;
}

/* False if its region is not in the piece. A handle may be a stale copy. So it gives way to another that agrees with the live map, and beside
 * other heaps its region must show something of one. */
static bool use_handle(dump_heaps *found, dump_layout one, const dump_piece *piece,
                       const uint8_t *bytes)
{
    dump_layout *layout = &one, *same = found->heaps;
    uint64_t start = one.origin - piece->address;
    if (start >= piece->size || piece->size - start < one.skipped + 4 * REGION_WORDS(one.end))
        return false;
    one.size = one.size < piece->size - start ? one.size : piece->size - (size_t)start;
    one.bytes = bytes + (one.offset = piece->offset + (size_t)start);
    one.origin = piece->address - piece->offset;
    while (same != found->heaps + found->count &&
           llabs((long long)same->offset - (long long)one.offset) > 64)
        same++;
    if (same != found->heaps + found->count) {
        bool is_rival =
            same->has_handle || (same->has_end && !same->is_tied && same->end != one.end);
        *same = !is_rival || counts_agree(layout, &one.handle) ? one : *same;
    } else if (found->count == 0 || heads_agree(layout, false) ||
               confirmed_size(layout, one.first) != 0 ||
               (one.handle.live_blocks != 0 && counts_agree(layout, &one.handle))) {
        *same = one;
        found->count += found->count < MAX_HEAPS - 1;
    }
    return true;
}

/* There the first block of a list has a back link of 0, and word 0 is written to. */
static bool is_of_version_1_0(const dump_layout *layout)
{
    unsigned zeros = 0, others = 0;
    for (size_t link = HEADS; link < HEADS + class_count(layout); link++)
        if (word_at(layout, link) != 0 && confirmed_size(layout, word_at(layout, link)) != 0)
            ++*(word_at(layout, BACK_LINK((uint64_t)word_at(layout, link))) == 0 ? &zeros
                                                                                 : &others);
    return others == 0 && zeros != 0 && zeros + (word_at(layout, 0) != 0) >= 2;
}

/* Gives a heap that has no handle its size: the one given, the file's, or the roundest that fits. */
static bool settle(dump_layout *layout, const dump_image *image, const dump_hints *hints,
                   size_t size, char *problem)
{
    if (!fits_hints(layout, image, hints))
        return REFUSE("the options do not match the dump's layout: alignment %zu, with the file's "
                      "first byte %zu above a multiple of that",
                      UNIT_BYTES, -(layout->offset + layout->skipped) % UNIT_BYTES);
    if (layout->has_handle)
        return true;
    uint64_t in_use = layout->skipped + 4 * REGION_WORDS((uint64_t)layout->end);
    size_t reached = walk_up(layout, layout->size / UNIT_BYTES, &(unsigned){0}),
           room = layout->size;
    bool is_live = header_at(layout, reached) % 2 == 0 && layout->end >= reached + MIN_UNITS;
    if (is_of_version_1_0(layout))
        return REFUSE("this is the layout of tagheap 1.0.0, whose lists are linked differently");
    if (size > room || (size == 0 && !layout->has_end && in_use > room &&
                        (!is_live || UNIT_BYTES * layout->end > room) &&
                        layout->engine->class_of(layout->end % MAX_UNITS) < MAX_CLASSES &&
                        layout->end < MAX_UNITS))
        return REFUSE("the dump is cut: it has %zu bytes, of a region of %s%" PRIu64, room,
                      size != 0 ? "" : "at least ", size != 0 ? size : in_use);
    if (layout->is_tied)
        return REFUSE("the heap at offset %zu can be read in two ways; give --address and "
                      "--alignment, or dump its handle too",
                      layout->offset);
    if (size == 0 && !layout->has_end) {
        layout->size = layout->skipped + UNIT_BYTES * layout->end - 4;
        return (is_live && layout->size <= room) ||
               REFUSE("the heap at offset %zu is cut, or its end is overwritten; give the region's "
                      "size with --size",
                      layout->offset);
    }
    size_t sizes[] = {size != 0 ? size : room,
                      (size_t)(in_use + UNIT_BYTES - 1) / UNIT_BYTES * UNIT_BYTES, (size_t)in_use};
    for (size_t i = 0; i < (size != 0 ? 1 : 3); i++) {
        layout->size = sizes[i];
        size_t end = (size_t)usual_handle(layout, layout->size).end;
        layout->end = layout->has_end ? layout->end : end;
        if (sizes[i] <= room && (end == layout->end || i == 2) &&
            HEADS + MAX_CLASSES <= LIVE_MAP(layout->end) &&
            layout->first + MIN_UNITS <= layout->end &&
            layout->engine->class_of(layout->size / UNIT_BYTES) < class_count(layout))
            return layout->has_end = layout->has_map = true;
    }
    return size != 0 ? REFUSE("--size does not suit the heap at offset %zu", layout->offset)
                     : REFUSE("this is not tagheap's layout: its list heads do not suit its size");
}

static int by_offset(const void *left, const void *right)
{
    return ((const dump_layout *)left)->offset > ((const dump_layout *)right)->offset ? 1 : -1;
}

bool find_heaps(dump_heaps *found, dump_image *image, const dump_hints *hints,
                char problem[MAX_PROBLEM])
{
    static dump_heaps handles;
    found->count = handles.count = 0;
    *problem = '\0';
    for (size_t i = 0; i < image->count; i++)
        search_piece(found, image, &image->pieces[i], hints);
    find_handles(&handles, image);
    if (found->count == MAX_HEAPS || handles.count == MAX_HEAPS)
        return REFUSE("the dump has more than %d heaps", MAX_HEAPS - 1);
    uint64_t origin = 0;
    if (image->count == 1 && infer_origin(found, &handles, &origin)) {
        if (image->has_address && origin != image->pieces[0].address)
            return REFUSE("the heap's handle shows that the file starts elsewhere; give --address "
                          "0x%08" PRIx64,
                          origin);
        image->has_address = true;
        image->pieces[0].address = origin;
        for (size_t i = 0; i < found->count; i++)
            found->heaps[i].origin = origin;
    }
    for (const dump_layout *one = handles.heaps; one != handles.heaps + handles.count; one++) {
        bool is_there = false;
        for (size_t i = 0; i < image->count && image->has_address; i++)
            is_there |= use_handle(found, *one, &image->pieces[i], image->bytes);
        if (!is_there)
            (void)REFUSE("a handle names %zu bytes at 0x%08" PRIx64 ", which %s", one->size,
                         one->origin,
                         image->has_address ? "are not all in the dump"
                                            : "cannot be found without --address");
    }
    qsort(found->heaps, found->count, sizeof *found->heaps, by_offset);
    size_t kept = 0;
    for (dump_layout *layout = found->heaps; layout != found->heaps + found->count; layout++)
        if (settle(layout, image, hints, found->count == 1 || !layout->has_end ? hints->size : 0,
                   problem))
            found->heaps[kept++] = *layout;
    if (found->count == 0 && *problem == '\0')
        return image->size < TAGHEAP_MIN_REGION
                   ? REFUSE("the dump is cut: it has %zu bytes, and a region has at least %u",
                            image->size, TAGHEAP_MIN_REGION)
                   : REFUSE("this is not tagheap's layout: no heap starts anywhere in the dump");
    return (found->count = kept) != 0;
}
