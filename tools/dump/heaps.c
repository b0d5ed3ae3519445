/* The heaps of an image, each with its extent, or the reason why it cannot be read. */
#include <inttypes.h>
#include <stdlib.h>

#include "layout.h"

bool fits_hints(const dump_layout *layout, const dump_image *image, const dump_hints *hints)
{
    return (hints->engine == NULL || hints->engine == layout->engine) &&
           (!image->has_address ||
            (layout->origin + layout->offset + layout->skipped) % UNIT_BYTES == 0);
}

/* There the first block of a list has a back link of 0, and word 0 is written to. */
static bool is_of_version_1_0(const dump_layout *layout)
{
    unsigned zeros = 0;
    for (size_t link = HEADS, head; link < HEADS + class_count(layout); link++) {
        if ((head = word_at(layout, link)) == 0 || confirmed_size(layout, head) == 0)
            continue;
        if (word_at(layout, BACK_LINK(head)) != 0)
            return false;
        zeros++;
    }
    return zeros != 0 && zeros + (word_at(layout, 0) != 0) >= 2;
}

/* Takes `size` for the region's, if init could have made this heap of it. */
static bool take_size(dump_layout *layout, size_t size, bool may_have_grown)
{
    dump_layout sized = *layout;
    sized.size = size;
    size_t end = (size_t)usual_handle(&sized, size).end;
    sized.end = layout->has_end ? layout->end : end;
    sized.has_end = sized.has_map = true;
    bool fits = size <= layout->size && (end == sized.end || may_have_grown) &&
                sized.first + MIN_UNITS <= sized.end &&
                HEADS + MAX_CLASSES <= LIVE_MAP(sized.end) &&
                layout->engine->class_of(size / UNIT_BYTES) < class_count(layout);
    *layout = fits ? sized : *layout;
    return fits;
}

/* Until now, a heap with no handle has had the rest of its piece as its size. */
static bool settle_size(dump_layout *layout, size_t given, char *problem)
{
    uint64_t in_use = bytes_in_use(layout, layout->end), unit = UNIT_BYTES;
    size_t reached = walk_up(layout, layout->size / UNIT_BYTES, &(unsigned){0});
    bool ends_in_an_overrun = header_at(layout, reached) % 2 == 0 &&
                              confirmed_size(layout, reached) == 0 &&
                              layout->end >= reached + MIN_UNITS &&
                              layout->skipped + unit * layout->end - 4 <= layout->size;
    if (is_of_version_1_0(layout))
        return REFUSE("this is the layout of tagheap 1.0.0, whose lists are linked differently");
    if (given > layout->size)
        return REFUSE("the dump is cut: it has %zu bytes, of a region of %zu", layout->size, given);
    if (given == 0 && in_use > layout->size && in_use <= TAGHEAP_MAX_REGION && !ends_in_an_overrun)
        return REFUSE("the dump is cut: it has %zu bytes, of a region of at least %" PRIu64,
                      layout->size, in_use);
    if (layout->is_tied)
        return REFUSE(
            "the heap at offset %zu can be read in two ways; give --address and --alignment",
            layout->offset);
    if (given != 0)
        return take_size(layout, given, false) ||
               REFUSE("--size does not suit the heap at offset %zu", layout->offset);
    if (layout->has_end)
        return take_size(layout, layout->size, false) ||
               take_size(layout, (size_t)((in_use + unit - 1) / unit * unit), false) ||
               take_size(layout, (size_t)in_use, true) ||
               REFUSE("this is not tagheap's layout: its list heads do not suit its size");
    layout->size = layout->skipped + UNIT_BYTES * layout->end - 4;
    return ends_in_an_overrun || REFUSE("the heap at offset %zu is cut, or its end is overwritten; "
                                        "give the region's size with --size",
                                        layout->offset);
}

static int by_offset(const void *left, const void *right)
{
    return ((const dump_layout *)left)->offset > ((const dump_layout *)right)->offset ? 1 : -1;
}

bool find_heaps(dump_heaps *found, dump_image *image, const dump_hints *hints,
                char problem[MAX_PROBLEM])
{
    found->count = 0;
    *problem = '\0';
    if (image->size < TAGHEAP_MIN_REGION)
        return REFUSE("the dump is cut: it has %zu bytes, and a region has at least %u",
                      image->size, TAGHEAP_MIN_REGION);
    for (size_t i = 0; i < image->count; i++)
        search_piece(found, image, &image->pieces[i], hints);
    if (found->count == MAX_HEAPS)
        return REFUSE("the dump has more than %d heaps", MAX_HEAPS - 1);
    if (!use_handles(found, image, problem))
        return false;
    qsort(found->heaps, found->count, sizeof *found->heaps, by_offset);
    size_t kept = 0;
    for (dump_layout *layout = found->heaps; layout != found->heaps + found->count; layout++) {
        if (!fits_hints(layout, image, hints))
            (void)REFUSE("the options do not match the dump's layout: alignment %zu, with the "
                         "file's first byte %zu above a multiple of that",
                         UNIT_BYTES, -(layout->offset + layout->skipped) % UNIT_BYTES);
        else if (layout->has_handle ||
                 settle_size(layout, found->count == 1 || !layout->has_end ? hints->size : 0,
                             problem))
            found->heaps[kept++] = *layout;
    }
    found->count = kept;
    bool has_a_handle = false;
    for (size_t i = 0; i < kept; i++)
        has_a_handle |= found->heaps[i].has_handle;
    for (size_t i = 0; i < kept; i++) {
        found->heaps[i].image = image;
        found->heaps[i].may_be_stale = has_a_handle && !found->heaps[i].has_handle;
    }
    return kept != 0 ||
           (*problem == '\0' &&
            REFUSE("this is not tagheap's layout: no heap starts anywhere in the dump"));
}
