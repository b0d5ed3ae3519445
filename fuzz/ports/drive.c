#include "drive.h"

#include <sanitizer/asan_interface.h>
#include <string.h>

#include "standalone/require.h"
#include "tagheap_regions.h"

enum { SLOTS = 16 };

typedef struct {
    uint8_t *data;
    size_t size;
} holding;

_Alignas(4096) uint8_t ram[RAM_BYTES];
int lock_depth;

static const port *driven;
static holding held[SLOTS];
static tagheap_status fault;
static bool wrecked, will_cut_in;
static int outer_locks;

void start_input(const port *next)
{
    driven = next;
    memset(held, 0, sizeof held);
    wrecked = will_cut_in = false;
    __asan_unpoison_memory_region(ram, sizeof ram);
    memset(ram, 0xA5, sizeof ram);
    __asan_poison_memory_region(ram, sizeof ram);
}

void give_memory(size_t offset, size_t size)
{
    __asan_unpoison_memory_region(ram + offset, size);
}

void note_fault(tagheap_status status)
{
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
    require(driven->take(8) == NULL && fault == TAGHEAP_REENTERED, "a request that cuts in fails");
    fault = TAGHEAP_OK;
    driven->give(ram);
    require(fault == TAGHEAP_REENTERED, "a free that cuts in is reported");
    outer_locks = 0;
    fault = outer_fault;
}

static bool holds_only(const uint8_t *data, size_t size, uint8_t value)
{
    return size == 0 || (data[0] == value && memcmp(data, data + 1, size - 1) == 0);
}

static uint8_t mark_of(const holding *slot)
{
    return (uint8_t)(0x10 + (slot - held));
}

static void accept(holding *slot, uint8_t *data, size_t alignment, size_t size)
{
    driven->judge_call(data == NULL && !wrecked, size + alignment < size ? size : size + alignment);
    if (data == NULL)
        return;
    size_t offset = (uintptr_t)data - (uintptr_t)ram;
    require(offset < RAM_BYTES && size <= RAM_BYTES - offset &&
                __asan_region_is_poisoned(data, size) == NULL,
            "a result lies in memory that was given");
    require((uintptr_t)data % TAGHEAP_ALIGNMENT == 0 && (uintptr_t)data % alignment == 0,
            "a result is aligned");
    /* Once blocks may overlap, filling one could overwrite a handle, which no program may do. */
    *slot = (holding){wrecked ? data : memset(data, mark_of(slot), size), size};
}

static void allocate(holding *slot, uint8_t how, size_t size)
{
    size_t alignment = 1;
    uint8_t *data;
    if (how % 4 == 0) {
        data = driven->take_zeroed(2, size / 2 + 1);
        size = size < SIZE_MAX - 1 ? 2 * (size / 2 + 1) : size;
        require(data == NULL || wrecked || holds_only(data, size, 0), "calloc zeroes");
    } else if (how % 4 == 1 && driven->take_aligned != NULL) {
        alignment = (size_t)1 << how / 4 % 12;
        data = driven->take_aligned(alignment, size);
    } else {
        data = driven->take(size);
    }
    accept(slot, data, alignment, size);
}

static void resize(holding *slot, size_t size)
{
    uint8_t *data = driven->resize(slot->data, size);
    size_t kept = size < slot->size ? size : slot->size;
    require(data == NULL || wrecked || holds_only(data, kept, mark_of(slot)),
            "realloc keeps bytes");
    accept(slot, data, 1, size);
}

static void release(holding *slot, bool twice)
{
    driven->give(slot->data);
    if (twice && !wrecked) {
        require(fault == TAGHEAP_OK, "a live block is freed");
        driven->give(slot->data);
        require(fault == TAGHEAP_NOT_LIVE, "a second free is reported");
        driven->give(&lock_depth);
        require(fault == TAGHEAP_OUTSIDE, "a foreign pointer is reported");
        fault = TAGHEAP_OK;
    }
    *slot = (holding){0};
    driven->judge_call(false, 0);
}

/* The block's header, its footer, or the header after that. */
static void wreck(const holding *slot, uint8_t where, uint32_t value)
{
    size_t usable =
        (slot->size + 8 + TAGHEAP_ALIGNMENT - 1) / TAGHEAP_ALIGNMENT * TAGHEAP_ALIGNMENT - 8;
    memcpy(where % 3 == 0 ? slot->data - 4 : slot->data + usable + 4 * (where % 3 - 1), &value, 4);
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
        if (kind / SLOTS >= 13)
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
            release(slot, choice % 4 == 0);
        require(lock_depth == 0, "the lock is released");
        require(wrecked || fault == TAGHEAP_OK, "a correct call reports nothing");
    }
}
