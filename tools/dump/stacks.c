/* Whether a block is a task's stack, by what FreeRTOS keeps of each task. That starts with the saved
 * stack pointer, and has two list items that point back at it, a priority, the stack and the name. */
#include <ctype.h>

#include "layout.h"

enum { MOST_TASK_BYTES = 1024, LIST_ITEM_SLOTS = 5, OWNER_TO_STACK_SLOTS = 3 };

/* `at` is a multiple of 4 bytes into the piece. */
static uint64_t pointer_at(const dump_layout *piece, size_t at, size_t width)
{
    uint64_t first = word_at(piece, at / 4), second = word_at(piece, at / 4 + 1);
    return width == 4 ? first : piece->big_endian ? first << 32 | second : second << 32 | first;
}

/* The task whose stack is named at `at`, or 0. A list item may also have `checks` at each end. */
static uint64_t task_around(const dump_layout *piece, size_t at, size_t width, size_t checks)
{
    size_t near = (OWNER_TO_STACK_SLOTS + checks) * width;
    size_t far = near + (LIST_ITEM_SLOTS + 2 * checks) * width;
    uint64_t task = at >= far ? pointer_at(piece, at - near, width) : 0,
             into = piece->origin + at - task;
    bool is_one = task != 0 && pointer_at(piece, at - far, width) == task && into > far &&
                  into <= at && into < MOST_TASK_BYTES && into % 4 == 0;
    return is_one ? task : 0;
}

/* With several cores, two more fields come before the name. */
static void read_name(const dump_layout *piece, size_t at, size_t width, char *name)
{
    at += at + 2 * width < piece->size && !isgraph(piece->bytes[at]) ? 2 * width : 0;
    for (size_t i = 0; i < MAX_TASK_NAME && at + i < piece->size && isprint(piece->bytes[at + i]);
         i++)
        name[i] = (char)piece->bytes[at + i];
}

bool ask_if_stack(const dump_layout *layout, dump_suspect *block)
{
    const dump_image *image = layout->image;
    uint64_t stack = layout->origin + block->offset + block->record.lead;
    for (const dump_piece *each = image->pieces;
         image->has_address && each != image->pieces + image->count; each++) {
        size_t skipped = (size_t)(-each->address % 4);
        if (each->size <= skipped)
            continue;
        dump_layout piece = {image->bytes + each->offset + skipped, .size = each->size - skipped,
                             each->address + skipped, .big_endian = layout->big_endian};
        for (size_t at = 0; at + 4 <= piece.size; at += 4)
            for (size_t way = 0, width = 4; way < 4; width = (size_t)4 << ++way / 2) {
                uint64_t task = pointer_at(&piece, at, width) == stack
                                    ? task_around(&piece, at, width, way % 2)
                                    : 0;
                if (task == 0)
                    continue;
                block->is_stack = true;
                read_name(&piece, at + width, width, block->stack_of);
                uint64_t depth = stack - pointer_at(&piece, (size_t)(task - piece.origin), width);
                return depth != 0 && depth < layout->size;
            }
    }
    return false;
}
