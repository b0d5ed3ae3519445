/* The names harness: every public name of a drop-in, with every kind of argument, also cutting into
 * another call and on a heap that has stopped. This file alone is tagheap_malloc.c under newlib. */
#define TAGHEAP_LIBC_RECORD 1
#define TAGHEAP_WIPE 1
#define TAGHEAP_BANKS 1
#include <string.h>

#include "harnesses/ports/every_name.h"
#include "input/sanitizer.h"
#include "require.h"

enum { MAX_STEPS = 64 };

static input in;
static held_block blocks[8];
static const held_block *in_use;
static bool will_cut_in, is_cutting_in, has_stopped;
static uint8_t saved_ram[sizeof small_ram];

static bool holds_only(const uint8_t *data, size_t size, uint8_t value)
{
    return data == NULL || size == 0 || (data[0] == value && memcmp(data, data + 1, size - 1) == 0);
}

static uint8_t mark_of(const held_block *block)
{
    return (uint8_t)(0x21 + 2 * (block - blocks));
}

static bool is_ram_as_saved(void)
{
    return memcmp(saved_ram, small_ram, sizeof small_ram) == 0;
}

/* The pointer is the block's own, NULL, or one that no call may accept. */
static arguments next_arguments(const held_block *block, bool *is_bad)
{
    uint8_t how = next_byte(&in), scale = next_byte(&in), value = next_byte(&in);
    static const size_t odd[] = {0, 24, 3, SIZE_MAX, SIZE_MAX / 2 + 1};
    arguments given = {block->data,
                       scale >= 250 ? SIZE_MAX >> (255 - scale) : (size_t)value << scale % 5,
                       how % 16 < 11 ? (size_t)1 << how % 16 : odd[how % 16 - 11]};
    *is_bad = how >= 224;
    if (*is_bad)
        given.ptr = how >= 240 && block->data != NULL ? block->data + 4 : (void *)&in;
    return given;
}

static void check_new_block(const named_call *call, arguments given, const uint8_t *data,
                            size_t kept)
{
    size_t size = bytes_of(call, given), offset = (uintptr_t)data - (uintptr_t)small_ram;
    require(offset < sizeof small_ram && size <= sizeof small_ram - offset,
            "a result lies in the RAM");
    require((uintptr_t)data % alignment_of(call, given) == 0, "a result is aligned");
    require(usable_size(data) >= size, "a result is large enough");
    require(kept >= size || !zeroes(call) || holds_only(data + kept, size - kept, 0),
            "new bytes are zero where that is promised");
}

/* Makes the call, and keeps `block` up to date. */
static void call_on_a_sound_heap(const named_call *call, held_block *block, arguments given)
{
    size_t old_size = usable_size(block->data), size = bytes_of(call, given);
    uint8_t *data = make_call(call, given);
    require(last_fault == TAGHEAP_OK, "a correct call reports nothing");
    if (call->kind == FREES || (call->kind == RESIZES && data == NULL && frees(call, given))) {
        *block = (held_block){0};
    } else if (data != NULL) {
        size_t kept = size < block->size ? size : block->size;
        require(holds_only(data, kept, mark_of(block)), "realloc keeps the contents");
        check_new_block(call, given, data, old_size);
        *block = (held_block){memset(data, mark_of(block), size), size};
    } else if (call->kind != ASKS) {
        check_refusal(call, given);
    }
}

static void step(void)
{
    uint8_t choice = next_byte(&in);
    held_block *block = &blocks[choice % 8];
    const named_call *call = call_number(next_byte(&in));
    bool is_bad;
    arguments given = next_arguments(block, &is_bad);
    is_bad = is_bad && (call->kind == FREES || call->kind == RESIZES);
    if (block == in_use || (call->kind == ALLOCATES && block->data != NULL))
        return;
    require(holds_only(block->data, block->size, mark_of(block)), "blocks stay apart");
    last_fault = TAGHEAP_OK;
    if (is_cutting_in || has_stopped || is_bad) {
        memcpy(saved_ram, small_ram, sizeof small_ram);
        require(make_call(call, given) == NULL, "a call that is refused gives nothing");
        require(is_ram_as_saved(), "a call that is refused changes nothing");
        require(has_stopped || last_fault != TAGHEAP_OK || !must_report(call, given),
                "a call that is refused is reported");
    } else {
        in_use = block;
        will_cut_in = choice >= 224;
        call_on_a_sound_heap(call, block, given);
        will_cut_in = false;
        in_use = NULL;
    }
    require(lock_depth == is_cutting_in, "the lock is released");
}

void inside_a_call(void)
{
    if (!will_cut_in)
        return;
    list_detail("the next call cuts in");
    will_cut_in = false;
    is_cutting_in = true;
    step();
    is_cutting_in = false;
    last_fault = TAGHEAP_OK;
}

static void check_the_figures(void)
{
    size_t count = 0, bytes = 0;
    for (const held_block *block = blocks; block != blocks + 8; block++) {
        count += block->data != NULL;
        bytes += usable_size(block->data);
    }
    check_figures(count, bytes);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    in = (input){bytes, count};
    memset(blocks, 0, sizeof blocks);
    has_stopped = false;
    start_system(next_byte(&in));
    for (int i = 0; i < MAX_STEPS && in.left != 0; i++) {
        if (in.bytes[0] == 0xDF && !has_stopped)
            has_stopped = stop_the_heap();
        step();
        if (!has_stopped)
            check_the_figures();
    }
    return 0;
}
