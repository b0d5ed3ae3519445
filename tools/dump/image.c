/* A file's bytes as an image of memory. Pieces that adjoin are joined, in whatever order they came. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "pieces.h"
#include "trace/lines.h"

bool add_piece(piece_list *list, dump_piece piece)
{
    dump_piece *last = list->count != 0 ? &list->all[list->count - 1] : NULL;
    if (last != NULL && last->address + last->size == piece.address &&
        last->offset + last->size == piece.offset) {
        last->size += piece.size;
        return true;
    }
    if (list->all == NULL || list->count == list->capacity) {
        dump_piece *larger = realloc(list->all, (2 * list->capacity + 16) * sizeof piece);
        if (larger == NULL)
            return false;
        *list = (piece_list){larger, list->count, 2 * list->capacity + 16};
    }
    list->all[list->count++] = piece;
    return true;
}

static int by_address(const void *left, const void *right)
{
    const dump_piece *one = left, *other = right;
    return one->address != other->address
               ? (one->address > other->address ? 1 : -1)
               : (one->offset > other->offset) - (one->offset < other->offset);
}

/* Some pieces in a row, once they are sorted, each of which starts where the last one ends. */
typedef struct {
    const dump_piece *first, *end;
    size_t place_in_file;
} piece_run;

static int by_place_in_file(const void *left, const void *right)
{
    return ((const piece_run *)left)->place_in_file > ((const piece_run *)right)->place_in_file
               ? 1
               : -1;
}

static bool join_pieces(dump_image *image, piece_list *list, char problem[MAX_PROBLEM])
{
    static piece_run runs[MAX_PIECES];
    size_t count = 0;
    qsort(list->all, list->count, sizeof *list->all, by_address);
    for (const dump_piece *piece = list->all; piece != list->all + list->count; piece++) {
        if (count == 0 || piece[-1].address + piece[-1].size != piece->address) {
            if (count == MAX_PIECES)
                return REFUSE("the file has more than 4,096 separate pieces");
            runs[count++] = (piece_run){piece, .place_in_file = piece->offset};
        }
        runs[count - 1].end = piece + 1;
    }
    qsort(runs, count, sizeof *runs, by_place_in_file);
    uint8_t *joined = malloc(image->size);
    if (joined == NULL)
        return REFUSE("out of memory");
    *image = (dump_image){image->bytes, .count = count, true};
    for (size_t i = 0; i < count; i++) {
        image->pieces[i] = (dump_piece){runs[i].first->address, image->size, 0};
        for (const dump_piece *piece = runs[i].first; piece != runs[i].end; piece++) {
            memcpy(joined + image->size, image->bytes + piece->offset, piece->size);
            image->size += piece->size;
            image->pieces[i].size += piece->size;
        }
    }
    memcpy(image->bytes, joined, image->size);
    free(joined);
    return true;
}

bool open_image(dump_image *image, uint8_t *bytes, size_t size, const dump_hints *hints,
                char problem[MAX_PROBLEM])
{
    *image = (dump_image){bytes, size, 1, hints->has_address, {{hints->address, 0, size}}};
    piece_list list = {0};
    bool is_read = size == 0 || read_core(&list, bytes, size, problem);
    if (is_read && size != 0 && list.count == 0)
        is_read = container_of(bytes, size) != NULL
                      ? REFUSE("this is %s, and not a dump of RAM", container_of(bytes, size))
                      : read_hex(&list, bytes, size, problem);
    is_read = is_read && (list.count == 0 || join_pieces(image, &list, problem));
    free(list.all);
    if (!is_read)
        return false;
    /* objcopy starts a file at 0 unless it is told better. */
    uint64_t *start = &image->pieces[0].address;
    *start = hints->has_address && image->count == 1 && *start == 0 ? hints->address : *start;
    return !hints->has_address || *start == hints->address ||
           REFUSE("the file starts at 0x%08" PRIx64 "; leave out --address", *start);
}
