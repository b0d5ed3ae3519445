/* A block as the library makes it. debug/blocks.h has the same names for a debug build. */
#ifndef TAGHEAP_BLOCKS_PLAIN_H
#define TAGHEAP_BLOCKS_PLAIN_H

#include "bytes.h"

/* Where the alignment is a constant, only one of the two is linked. */
#define new_block(heap, caller, alignment, size)                                                   \
    ((alignment) <= TAGHEAP_ALIGNMENT ? tagheap_alloc(heap, size)                                  \
                                      : tagheap_aligned_alloc(heap, alignment, size))
#define free_block tagheap_free
#define judge_pointer tagheap_check_pointer
#define block_bytes tagheap_usable_size
#define note_new_space(heap, old_end) ((void)(old_end))
#define note_copy(heap, ptr, count) ((void)0)

/* Whether the port moves a block that must move. The library would not keep it aligned enough. */
#define PORT_MOVES (KEPT_ALIGNMENT > TAGHEAP_ALIGNMENT)

/* The size of a block that has room for the request at any address. */
THIN size_t room_for(size_t alignment, size_t size)
{
    if (alignment <= TAGHEAP_ALIGNMENT)
        return size;
    return size < MOST_BYTES && alignment < MOST_BYTES ? size + alignment + 16 : MOST_BYTES;
}

THIN void zero_block(tagheap_word *words, size_t from, size_t to)
{
    fill_run(words, from / 4, to / 4, 0);
}

/* Wipes what a resize has left of the bytes from `from` up to `to`, but not the tags and links that
 * now lie there: those after the block at `moved`, or those of a free block that starts at `from`. */
THIN void wipe_remains(const tagheap *heap, size_t from, size_t to, const void *moved, size_t size)
{
    size_t start = place_of(heap, moved);
    size_t stop = start + tagheap_usable_size(heap, moved);
    size_t links = heap->words[from / 4 - 1] % 2 != 0 ? 8 : 0;
    if (start <= from && from <= stop + 16) {
        fill_bytes(heap->words, start + lesser(to - from, size), lesser(stop, to), 0);
        fill_bytes(heap->words, stop + 16, to, 0);
    } else {
        fill_bytes(heap->words, from + links, to, 0);
    }
}

/* Within the block's own bank. */
THIN void *resize_block(tagheap *heap, context caller, void *ptr, size_t size)
{
    (void)caller;
    size_t old_size = WIPES || PORT_MOVES ? tagheap_usable_size(heap, ptr) : 0;
    if (PORT_MOVES && size > old_size)
        return NULL;
    void *result = tagheap_realloc(heap, ptr, size);
    if (WIPES && result != NULL && old_size != 0)
        wipe_remains(heap, place_of(heap, ptr), place_of(heap, ptr) + old_size, result, size);
    return result;
}

#endif
