/* Finds the handles in an image, and uses them to place it and to make its heaps exact. */
#include <inttypes.h>
#include <stdlib.h>

#include "layout.h"

static uint64_t number_at(const dump_layout *at, size_t index, size_t words)
{
    uint64_t first = word_at(at, index), second = word_at(at, index + 1);
    return words == 1 ? first : at->big_endian ? first << 32 | second : second << 32 | first;
}

/* Reads a `tagheap` whose pointer takes `width` words, if init could have made it. Until it is
 * placed in the image, `origin` is its region's address. */
static bool read_handle(dump_layout *layout, const dump_layout *at, size_t width)
{
    const uint8_t *flags = at->bytes + 4 * width;
    uint64_t words = number_at(at, 0, width);
    tagheap heap = {NULL, flags[0], flags[1], flags[2],
                    .failed = (ptrdiff_t)number_at(at, 10 + width, width)};
    heap.size = number_at(at, 10 + 2 * width, 2);
    heap.max_size = number_at(at, 12 + 2 * width, 2);
    for (size_t i = 0; i < 9; i++) /* from `end` to `allocations` */
        memcpy((char *)&heap + offsetof(tagheap, end) + 4 * i,
               &(uint32_t){word_at(at, width + 1 + i)}, 4);
    if (words == 0 || heap.running > 1 || heap.policy > LAST_POLICY ||
        heap.size < TAGHEAP_MIN_REGION || heap.size > heap.max_size ||
        heap.max_size > TAGHEAP_MAX_REGION)
        return false;
    *layout =
        (dump_layout){.size = (size_t)heap.size, .origin = words - heap.skipped, .handle = heap};
    layout->big_endian = at->big_endian;
    layout->has_end = layout->has_map = layout->has_handle = true;
    layout->skipped = heap.skipped % 16u;
    layout->first = (size_t)heap.first;
    layout->end = (size_t)heap.end;
    /* The list heads take more than 18 units only at alignment 8. */
    layout->engine = heap.first > 18 ? &engine_8 : &engine_16;
    tagheap usual = usual_handle(layout, (size_t)heap.max_size);
    return words % UNIT_BYTES == 0 && usual.skipped == heap.skipped && usual.first == heap.first &&
           usual.classes == heap.classes && heap.end <= usual.end &&
           usual.end < heap.end + (int64_t)MIN_UNITS;
}

/* The number of classes is a word of 32 to 64, so only such a byte can be its `low` one. */
static void find_handles(dump_heaps *handles, const dump_image *image)
{
    handles->count = 0;
    for (size_t low = 0; low < image->size && handles->count < MAX_HEAPS - 4; low++) {
        if (image->bytes[low] < EXACT_CLASSES || image->bytes[low] > MAX_CLASSES)
            continue;
        for (size_t variant = 0; variant < 4; variant++) {
            size_t width = 1 + variant / 2, before = 4 * (width + 3) + 3 * (variant % 2);
            if (low < before || image->size - (low - before) < 56 + 8 * width)
                continue;
            dump_layout at = {image->bytes + low - before, .size = 56 + 8 * width,
                              .big_endian = variant % 2 != 0};
            if (word_at(&at, width + 3) == image->bytes[low])
                handles->count += read_handle(&handles->heaps[handles->count], &at, width);
        }
    }
}

static bool counts_agree(const dump_layout *layout, const tagheap *handle)
{
    int32_t count = 0;
    for (size_t block = 0; (block = next_live(layout, block + 1, layout->end)) != layout->end;)
        count++;
    return count == handle->live_blocks;
}

static bool is_like(const dump_layout *heap, const dump_layout *one, bool are_alone)
{
    return one->engine == heap->engine && one->big_endian == heap->big_endian &&
           one->first == heap->first &&
           (heap->has_map ? one->end == heap->end && counts_agree(heap, &one->handle) : are_alone);
}

/* The address of offset 0 that puts the most handles on heaps like them. False if none is ahead. */
static bool infer_origin(const dump_heaps *found, const dump_heaps *handles, bool may_guess,
                         uint64_t *origin)
{
    uint64_t origins[4 * MAX_HEAPS];
    size_t count = 0, most = 0;
    for (size_t i = 0; i < found->count * handles->count && count < 4 * (size_t)MAX_HEAPS; i++) {
        const dump_layout *heap = &found->heaps[i / handles->count],
                          *one = &handles->heaps[i % handles->count];
        if (is_like(heap, one, may_guess && found->count * handles->count == 1))
            origins[count++] = one->origin + one->skipped - heap->offset - heap->skipped;
    }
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

/* False if its region is not in the piece. A handle may be a stale copy. So it replaces another
 * reading only if the live map agrees with it, and beside other heaps it must show something of one. */
static bool place_handle(dump_heaps *found, dump_layout one, const dump_piece *piece,
                         const uint8_t *bytes)
{
    dump_layout *layout = &one, *same = found->heaps, *none = found->heaps + found->count;
    uint64_t start = one.origin - piece->address;
    if (start >= piece->size || piece->size - start < bytes_in_use(layout, one.end))
        return false;
    one.size = one.size < piece->size - start ? one.size : piece->size - (size_t)start;
    one.bytes = bytes + (one.offset = piece->offset + (size_t)start);
    one.origin = piece->address - piece->offset;
    while (same != none && llabs((long long)same->offset - (long long)one.offset) > 64)
        same++;
    bool agrees = counts_agree(layout, &one.handle);
    bool is_wanted = same != none
                         ? agrees || !(same->has_handle || (same->has_map && same->end != one.end))
                         : found->count == 0 || heads_agree(layout, false) ||
                               confirmed_size(layout, one.first) != 0 ||
                               (agrees && one.handle.live_blocks != 0);
    if (is_wanted)
        *same = one;
    found->count += is_wanted && same == none && found->count < MAX_HEAPS - 1;
    return true;
}

bool use_handles(dump_heaps *found, dump_image *image, char problem[MAX_PROBLEM])
{
    static dump_heaps handles;
    uint64_t origin = 0;
    find_handles(&handles, image);
    if (image->count == 1 && infer_origin(found, &handles, !image->has_address, &origin)) {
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
            is_there |= place_handle(found, *one, &image->pieces[i], image->bytes);
        if (!is_there)
            (void)REFUSE("a handle names %zu bytes at 0x%08" PRIx64 ", which %s", one->size,
                         one->origin,
                         image->has_address ? "are not all in the dump"
                                            : "cannot be found without --address");
    }
    return true;
}
