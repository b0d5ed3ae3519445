#include "options.h"

#include <string.h>

#include "harnesses/standalone/require.h"

#ifdef TAGHEAP_FREERTOS_MALLOC
#define PORT(name) tagheap_freertos_##name
#else
#define PORT(name) tagheap_libc_##name
#endif

#if defined(TAGHEAP_WIPE) || defined(TAGHEAP_DEBUG)
#define OVERWRITES true
#else
#define OVERWRITES false
#endif

enum { ADDED_BANKS = 2, BANK_BYTES = SPARE_RAM_BYTES / ADDED_BANKS };

static struct {
    tagheap_bank bank;
    bool is_added, is_reserved, was_named;
} added[ADDED_BANKS];

/* A byte of freed memory that has been written to, and is yet to be used again. */
static uint8_t *spoiled;

void start_options(void)
{
    memset(added, 0, sizeof added);
    spoiled = NULL;
}

/* ADDED_BANKS if it lies in none of them. */
static size_t added_bank_of(const void *data)
{
    size_t offset = (uintptr_t)data - (uintptr_t)(ram + RAM_BYTES);
    return offset < SPARE_RAM_BYTES ? offset / BANK_BYTES : ADDED_BANKS;
}

bool is_bound_to_a_bank(const void *data)
{
    size_t i = added_bank_of(data);
    return i != ADDED_BANKS && (added[i].is_reserved || added[i].was_named);
}

void judge_place(const holding *old, const void *data)
{
    size_t i = added_bank_of(data);
    if (data == NULL || i == added_bank_of(old->data))
        return;
    require(!is_bound_to_a_bank(old->data), "realloc keeps a block in a bank that was named");
    require(i == ADDED_BANKS || !added[i].is_reserved, "a reserved bank serves only by name");
}

#ifdef TAGHEAP_BANKS
void add_a_bank(uint8_t choice)
{
    size_t i = choice % ADDED_BANKS, offset = RAM_BYTES + i * BANK_BYTES + choice / 8;
    tagheap_bank *bank = &added[i].bank;
    bool is_reserved = choice / 2 % 2 != 0;
    list_call("add_bank(bank %zu at @%zu, %s)%s", i, offset, is_reserved ? "reserved" : "shared",
              added[i].is_added ? " again, then reserve_bank" : "");
    if (added[i].is_added) {
        tagheap_bank twin = {.start = ram + offset, .size = 400};
        require(PORT(add_bank)(&twin, false) == TAGHEAP_REGIONS_OVERLAP &&
                    PORT(add_bank)(bank, false) == TAGHEAP_REGIONS_OVERLAP,
                "banks may not overlap");
        require(PORT(reserve_bank)(bank, is_reserved) == TAGHEAP_OK, "a bank can be reserved");
    } else {
        *bank = (tagheap_bank){.start = ram + offset, .size = BANK_BYTES - 32};
        give_memory(offset, bank->size);
        require(PORT(add_bank)(bank, is_reserved) == TAGHEAP_OK, "a bank can be added at any time");
    }
    added[i].is_added = true;
    added[i].is_reserved = is_reserved;
    size_t blocks = 0;
    for (const holding *slot = held; slot != held + SLOTS; slot++)
        blocks += added_bank_of(slot->data) == i;
    require(wrecked || PORT(about_bank)(bank).counters.live_blocks == blocks,
            "a bank counts its own blocks");
}

bool take_named(uint8_t choice, size_t alignment, size_t size, uint8_t **data)
{
    size_t i = choice % ADDED_BANKS;
    if (size == 0)
        return false;
    list_call("alloc_in(bank %zu, %zu, %zu)", i, alignment, size);
    tagheap_result result = PORT(alloc_in)(&added[i].bank, alignment, size);
    *data = listed_result(result.data);
    added[i].was_named = added[i].is_added;
    require(result.status == (!added[i].is_added    ? TAGHEAP_UNKNOWN_BANK
                              : result.data != NULL ? TAGHEAP_OK
                                                    : TAGHEAP_NO_ROOM),
            "the status names the cause");
    require(result.data == NULL || added_bank_of(result.data) == i, "the named bank serves");
    return true;
}
#else
void add_a_bank(uint8_t choice)
{
    (void)choice;
}

bool take_named(uint8_t choice, size_t alignment, size_t size, uint8_t **data)
{
    (void)choice, (void)alignment, (void)size, (void)data;
    return false;
}
#endif

void judge_wiping(holding old, const holding *now)
{
    if (!OVERWRITES || wrecked)
        return;
    /* No tag or link here is large enough to reach a word's upper half. */
    for (const uint8_t *at = old.data; at != old.data + old.size; at++) {
        size_t offset = (uintptr_t)at - (uintptr_t)now->data;
        bool may_be_a_tag = (uintptr_t)at % 4 < 2 && offset >= (now->size + 3) / 4 * 4;
        bool may_be_a_record = offset < now->size + DEBUG_BYTES && !holds_only(at, 4, mark_of(now));
        require(offset < now->size || may_be_a_tag || may_be_a_record || *at != mark_of(now),
                "no byte of a payload outlives it");
    }
}

#ifdef TAGHEAP_DEBUG
static uint8_t spoiled_value;
static bool was_reported;

void judge_new_bytes(const uint8_t *data, size_t size)
{
    require(wrecked || holds_only(data, size, 0xCD), "new memory has its pattern");
}

void write_beside(const holding *slot, uint8_t choice)
{
    uint8_t *at = choice % 2 == 0 ? slot->data + slot->size : slot->data - 1 - choice / 2 % 8;
    list_call("overwrite the byte at %s, beside a block", pointer_text(at, ram));
    *at ^= (uint8_t)(1 + choice / 2);
    if (choice % 3 == 0)
        call_free(slot->data);
    else
        require(call_realloc(slot->data, choice + 1u) == NULL, "a damaged block is not resized");
    require(fault == (choice % 2 == 0 ? TAGHEAP_OVERRUN : TAGHEAP_UNDERRUN),
            "one byte is reported");
    require(PORT(describe)(slot->data).size == slot->size, "the block's record is left");
    *at ^= (uint8_t)(1 + choice / 2);
    fault = TAGHEAP_OK;
}

void write_to_freed(holding freed, uint8_t choice)
{
    require(wrecked || freed.size == 0 || freed.data[freed.size - 1] == 0xDD,
            "freed memory is filled");
    if (spoiled != NULL || freed.size == 0 || choice % 8 != 1)
        return;
    spoiled = freed.data + (freed.size - 1) * (choice / 8) / 31;
    list_call("overwrite the freed byte at %s", pointer_text(spoiled, ram));
    spoiled_value = *spoiled ^= 0x80;
    was_reported = false;
}

/* Each caller lies one above the last. */
void PORT(unwind)(uintptr_t *callers, size_t room)
{
    require(lock_depth == 0, "the unwinder is called outside the lock");
    for (size_t i = 1; i < room; i++)
        callers[i] = callers[i - 1] + 1;
}

static void judge_owner(tagheap_block_info block, uint8_t choice)
{
    const uint8_t *owner = ram + choice;
    bool is_set = choice % 2 != 0 && PORT(set_owner)(block.data, owner) == TAGHEAP_OK;
    uintptr_t first = PORT(caller)(block.data, 0), second = PORT(caller)(block.data, 1);
    require(wrecked ||
                (is_set == (choice % 2 != 0) && first == (is_set ? (uintptr_t)owner : block.owner)),
            "a wrapper can pass on its caller");
    require(wrecked || second == 0 || second == first + 1, "the unwinder's callers are kept");
    require(PORT(set_owner)(&added, owner) == TAGHEAP_NOT_LIVE, "only a block has an owner");
    tagheap_block_info newer = PORT(next_live_since)(NULL, block.serial);
    require(wrecked || (block.serial <= PORT(mark)() &&
                        (newer.data == NULL || newer.serial > block.serial)),
            "a mark tells newer blocks from older ones");
}

void inspect(uint8_t choice)
{
    size_t words = choice % 4 == 0 ? SIZE_MAX : choice;
    list_call("check_slice(%zu), then next_live to the end", words);
    (void)PORT(check_slice)(words);
    size_t count = 0, bytes = 0;
    for (tagheap_block_info block = PORT(next_live)(NULL); block.data != NULL && count <= RAM_BYTES;
         block = PORT(next_live)(block.data), count++) {
        require(wrecked || block.owner != 0, "a block has an owner");
        judge_owner(block, choice);
#ifdef INCLUDE_xTaskGetCurrentTaskHandle
        require(wrecked || block.task == (uintptr_t)ram, "a block has its task");
#endif
        bytes += block.size;
    }
    for (const holding *slot = held; slot != held + SLOTS; slot++) {
        count -= slot->data != NULL;
        bytes -= slot->size;
    }
    require(wrecked || (count == 0 && bytes == 0), "the walk gives the live blocks");
}

void judge_reports(void)
{
    if (spoiled == NULL || wrecked)
        return;
    if (fault == TAGHEAP_WRITE_AFTER_FREE) {
        was_reported = true;
        fault = TAGHEAP_OK;
    }
    require(*spoiled == spoiled_value || was_reported, "a write after free is reported");
    if (*spoiled != spoiled_value)
        spoiled = NULL;
}
#else
void judge_new_bytes(const uint8_t *data, size_t size)
{
    (void)data, (void)size;
}

void write_beside(const holding *slot, uint8_t choice)
{
    (void)slot, (void)choice;
}

void write_to_freed(holding freed, uint8_t choice)
{
    (void)freed, (void)choice;
}

void inspect(uint8_t choice)
{
    (void)choice;
}

void judge_reports(void)
{
}
#endif
