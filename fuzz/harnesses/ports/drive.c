#include "drive.h"

#include <string.h>

#include "harnesses/standalone/require.h"
#include "input/sanitizer.h"
#include "options.h"

static bool will_cut_in, will_make_room;
static const holding *in_use;
static int outer_locks;

void start_input(const port *next)
{
    start_program(next);
    start_options();
    will_cut_in = will_make_room = false;
}

void note_fault(tagheap_status status)
{
    list_detail("the fault hook is given status %d", (int)status);
    require(lock_depth == outer_locks, "the hook is called outside the lock");
    require(status != TAGHEAP_OK, "the hook is told of a fault");
    fault = status;
}

void inside_a_call(void)
{
    require(lock_depth == 1, "the lock is held inside a call");
    if (!will_cut_in)
        return;
    will_cut_in = false;
    tagheap_status outer_fault = fault;
    outer_locks = 1;
    list_detail("a malloc and a free cut in");
    require(driven->take(8) == NULL && fault == TAGHEAP_REENTERED, "a request that cuts in fails");
    fault = TAGHEAP_OK;
    driven->give(ram);
    require(fault == TAGHEAP_REENTERED, "a free that cuts in is reported");
    outer_locks = 0;
    fault = outer_fault;
}

bool make_room(size_t alignment)
{
    require(lock_depth == 0 && alignment >= TAGHEAP_ALIGNMENT,
            "the hook is called outside the lock");
    for (holding *slot = held; will_make_room && slot != held + SLOTS; slot++)
        if (slot->data != NULL && slot != in_use) {
            list_detail("the hook for running out frees %s", pointer_text(slot->data, ram));
            driven->give(slot->data);
            *slot = (holding){0};
            return true;
        }
    will_make_room = false;
    return false;
}

static void accept(holding *slot, uint8_t *data, size_t alignment, size_t size, bool is_bound)
{
    size_t room = size + alignment + DEBUG_BYTES;
    driven->judge_call(data == NULL && !wrecked && !is_bound, room < size ? size : room);
    if (data == NULL)
        return;
    size_t offset = (uintptr_t)data - (uintptr_t)ram;
    require(offset < sizeof ram && size <= sizeof ram - offset && !IS_FORBIDDEN(data, size),
            "a result lies in memory that was given");
    require((uintptr_t)data % TAGHEAP_ALIGNMENT == 0 && (uintptr_t)data % alignment == 0,
            "a result is aligned");
    /* Once blocks may overlap, filling one could overwrite a handle, which no program may do. */
    *slot = (holding){wrecked ? data : memset(data, mark_of(slot), size), size};
}

static void allocate(holding *slot, uint8_t how, size_t size)
{
    size_t alignment = (size_t)1 << how / 4 % 12;
    uint8_t *data = NULL;
    bool is_named = how % 4 == 2 && take_named(how / 64, alignment, size, &data);
    if (how % 4 == 0) {
        alignment = 1;
        list_call("calloc(2, %zu)", size / 2 + 1);
        data = listed_result(driven->take_zeroed(2, size / 2 + 1));
        size = size < SIZE_MAX - 1 ? 2 * (size / 2 + 1) : size;
        require(data == NULL || wrecked || holds_only(data, size, 0), "calloc zeroes");
    } else if (how % 4 == 1 && driven->take_aligned != NULL) {
        list_call("memalign(%zu, %zu)", alignment, size);
        data = listed_result(driven->take_aligned(alignment, size));
    } else if (!is_named) {
        alignment = 1;
        list_call("malloc(%zu)", size);
        data = listed_result(driven->take(size));
    }
    if (data != NULL && how % 4 != 0)
        judge_new_bytes(data, size);
    if (!is_named)
        judge_place(slot, data);
    accept(slot, data, alignment, size, is_named);
}

static void resize(holding *slot, size_t size)
{
    holding old = *slot;
    uint8_t *data = call_realloc(old.data, size);
    size_t kept = size < old.size ? size : old.size;
    require(data == NULL || wrecked || holds_only(data, kept, mark_of(slot)),
            "realloc keeps bytes");
    if (data != NULL)
        judge_new_bytes(data + kept, size - kept);
    judge_place(&old, data);
    accept(slot, data, 1, size, is_bound_to_a_bank(old.data));
    judge_wiping(old, slot);
}

static void release(holding *slot, uint8_t choice)
{
    holding old = *slot;
    if (choice % 8 == 2 && !wrecked)
        write_beside(slot, choice / 8);
    call_free(old.data);
    if (choice % 4 == 0 && !wrecked) {
        require(fault == TAGHEAP_OK, "a live block is freed");
        call_free(old.data);
        require(fault == TAGHEAP_NOT_LIVE, "a second free is reported");
        list_call("free(a variable of the program's)");
        driven->give(&lock_depth);
        require(fault == TAGHEAP_OUTSIDE, "a foreign pointer is reported");
        fault = TAGHEAP_OK;
    }
    *slot = (holding){0};
    judge_wiping(old, slot);
    if (!wrecked)
        write_to_freed(old, choice);
    driven->judge_call(false, 0);
}

/* The block's header, its footer, or the header after that. */
static uint8_t *tag_of(uint8_t *data, size_t size, uint8_t where)
{
    size_t usable = (size + 8 + TAGHEAP_ALIGNMENT - 1) / TAGHEAP_ALIGNMENT * TAGHEAP_ALIGNMENT - 8;
    return where % 3 == 0 ? data - 4 : data + usable + 4 * (where % 3 - 1);
}

/* Overwrites a tag; in a debug build, any word near the block. */
static void wreck(const holding *slot, uint8_t where, uint32_t value)
{
    size_t size = slot->size + (slot->size == 0);
    uint8_t *at = DEBUG_BYTES == 0 ? tag_of(slot->data, size, where)
                  : where % 2 == 0 ? slot->data - 4 - 4 * (value >> 11)
                                   : slot->data + size + 4 * (value >> 11);
    if ((wrecked || DEBUG_BYTES != 0) && IS_FORBIDDEN(at, 4))
        return;
    list_call("overwrite the tag at %s with %#x", pointer_text(at, ram), (unsigned)value);
    memcpy(at, &value, 4);
    wrecked = true;
}

static size_t next_size(input *in)
{
    uint8_t scale = next_byte(in), value = next_byte(in);
    return scale == 255 ? SIZE_MAX - value : (size_t)value << scale % 9;
}

void drive(input *in)
{
    for (int call = 0; call < MAX_CALLS && in->left != 0; call++) {
        uint8_t kind = next_byte(in), choice = next_byte(in);
        holding *slot = &held[kind % SLOTS];
        fault = TAGHEAP_OK;
        require(wrecked || holds_only(slot->data, slot->size, mark_of(slot)), "blocks stay apart");
        in_use = slot;
        if (kind / SLOTS == 15)
            inspect(choice);
        else if (kind / SLOTS == 14 && choice >= 192)
            will_make_room = true;
        else if (kind / SLOTS == 14)
            add_a_bank(choice);
        else if (kind / SLOTS == 13)
            driven->between(choice);
        else if (kind / SLOTS == 12)
            will_cut_in = true;
        else if (slot->data == NULL)
            allocate(slot, choice, next_size(in));
        else if (kind / SLOTS == 11 && choice >= 240)
            wreck(slot, choice, next_number(in, 2));
        else if (kind / SLOTS < 5 && driven->resize != NULL)
            resize(slot, next_size(in) | 1);
        else
            release(slot, choice);
        judge_reports();
        require(lock_depth == 0, "the lock is released");
        require(wrecked || fault == TAGHEAP_OK, "a correct call reports nothing");
    }
}
