/* The hooks that a program may define, and the functions that the drop-ins add to the standard ones.
 * docs/glossary.md explains the words.
 * SPDX-License-Identifier: MIT */
#ifndef TAGHEAP_PORT_H
#define TAGHEAP_PORT_H

#include "tagheap_regions.h"

#ifndef TAGHEAP_PORT_POLICY
#ifdef TAGHEAP_ONLY_POLICY
#define TAGHEAP_PORT_POLICY TAGHEAP_ONLY_POLICY
#else
#define TAGHEAP_PORT_POLICY TAGHEAP_FIRST_FIT
#endif
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Hooks that you may define ---- */

/* Each port calls its hook, outside its lock, for a bad pointer, for the call that finds a bank
 * damaged, for a call that cuts into another, and for a heap that cannot be started. `ptr` is the
 * call's own, or NULL if it has none. The default is abort for libc and configASSERT for FreeRTOS.
 * If it returns, the call has failed or done nothing, unless another bank could serve it.
 * A debug build also calls it for what a request or a check finds. For an overrun, an underrun or a
 * write after free, its `ptr` is the suspect, which need not be the block of the call. */
void tagheap_libc_fault(tagheap_status status, void *ptr);
void tagheap_freertos_fault(tagheap_status status, void *ptr);

/* Called, outside the lock, when a request finds no room. It may free memory. Return true for
 * another try, and it is called again if that fails too. Return false to let the request fail. */
bool tagheap_libc_out_of_memory(size_t size, size_t alignment);
bool tagheap_freertos_out_of_memory(size_t size, size_t alignment);

/* Gives malloc its memory, in place of sbrk or the linker's symbols. It points *banks at a static
 * array, and returns how many there are. It is called with the lock held, perhaps before main. */
size_t tagheap_libc_banks(tagheap_bank **banks);

/* With TAGHEAP_DEBUG_FRAMES above 1, this finds a block's callers, in place of the toolchain's
 * unwinder. callers[0] is the return address of the program's call, and the rest of the `room`
 * entries are 0. Store the further return addresses there. It is called outside the lock. */
void tagheap_libc_unwind(uintptr_t *callers, size_t room);
void tagheap_freertos_unwind(uintptr_t *callers, size_t room);

/* With no C library, or one that it does not know, tagheap_malloc.c calls these around each use of the
 * heap. It does not nest them. They do nothing unless you define them. */
void tagheap_libc_lock(void);
void tagheap_libc_unlock(void);

/* ---- The banks that a port starts with, as a set ---- */

/* For counters, walks and checks, with tagheap_regions.c. Hold the port's lock for all but
 * tagheap_regions_get_counters. tagheap_malloc.c does not have tagheap_libc_regions. */
const tagheap_regions *tagheap_libc_regions(void);
const tagheap_regions *tagheap_freertos_regions(void);

/* Of each pair below, tagheap_malloc.c has the first, and heap_tagheap.c the second. */

/* ---- In every build. Each takes the lock, and is linked only if it is called. ---- */

/* The statistics of the banks that plain requests use, as one. failed_requests counts each time that
 * a request found no room anywhere. */
tagheap_stats tagheap_libc_stats(void);
tagheap_stats tagheap_freertos_stats(void);

/* The bytes that plain requests could still have: the free ones, and what the memory from the break
 * up to `limit` would add. `limit` is where your sbrk stops; without sbrk it is not used. Each block
 * takes 8 of these bytes for its tags. */
size_t tagheap_libc_headroom(const void *limit);
size_t tagheap_freertos_headroom(const void *limit);

/* Sets the peak to the bytes now in use, and the least ever free to those now free. */
void tagheap_libc_reset_peaks(void);
void tagheap_freertos_reset_peaks(void);

/* tagheap_check on every bank. Returns TAGHEAP_OK or the first fault, which it does not give to the
 * hook. The lock is held for a time that is linear in the heap. */
tagheap_status tagheap_libc_check(void);
tagheap_status tagheap_freertos_check(void);

const char *tagheap_libc_status_text(tagheap_status status);
const char *tagheap_freertos_status_text(tagheap_status status);

/* ---- With -DTAGHEAP_BANKS. NULL names the main bank: that of sbrk, or the array. ---- */

typedef struct {
    void *data; /* NULL unless the status is TAGHEAP_OK */
    tagheap_status status;
} tagheap_result;

typedef struct {
    tagheap_status status; /* TAGHEAP_OK, TAGHEAP_DAMAGED or TAGHEAP_UNKNOWN_BANK */
    tagheap_counters counters;
    bool is_reserved;
    tagheap_bank *next; /* in the order that requests try them; NULL after the last */
} tagheap_bank_info;

/* Adds a bank after all the others. Fill in its start and size; it must last as long as the heap.
 * Refuses, and changes nothing, as tagheap_init would, or with:
 *   TAGHEAP_REGIONS_OVERLAP  it shares a byte with a bank, or has been added already
 *   TAGHEAP_HANDLE_INSIDE    its memory holds a tagheap_bank, its own included
 *   TAGHEAP_TOO_MANY_BANKS   there are TAGHEAP_MAX_BANKS (32) already */
tagheap_status tagheap_libc_add_bank(tagheap_bank *bank, bool is_reserved);
tagheap_status tagheap_freertos_add_bank(tagheap_bank *bank, bool is_reserved);

/* A reserved bank serves only requests that name it. TAGHEAP_OK or TAGHEAP_UNKNOWN_BANK. */
tagheap_status tagheap_libc_reserve_bank(tagheap_bank *bank, bool is_reserved);
tagheap_status tagheap_freertos_reserve_bank(tagheap_bank *bank, bool is_reserved);

/* A block for free and realloc, from that bank alone. From then on, realloc moves no block out of
 * the bank. TAGHEAP_TOO_SMALL for size 0, TAGHEAP_BAD_ALIGNMENT unless that is a power of two,
 * TAGHEAP_UNKNOWN_BANK, or TAGHEAP_NO_ROOM if the request fails as a malloc would. */
tagheap_result tagheap_libc_alloc_in(tagheap_bank *bank, size_t alignment, size_t size);
tagheap_result tagheap_freertos_alloc_in(tagheap_bank *bank, size_t alignment, size_t size);

tagheap_bank_info tagheap_libc_about_bank(const tagheap_bank *bank);
tagheap_bank_info tagheap_freertos_about_bank(const tagheap_bank *bank);

/* ---- With -DTAGHEAP_DEBUG ---- */

typedef struct {
    void *data;      /* NULL if there is no such block */
    size_t size;     /* as asked for */
    uintptr_t owner; /* the return address of the call that made or last resized it; 0 if lost */
    bool is_live;
    uint32_t serial; /* counts up from 1 with each such call; 0 if lost, or the block is freed */
    uintptr_t task;  /* the kernel's handle of the task that made that call; 0 if none */
    /* In the fault hook, a second block that can have done the same damage, or NULL. */
    void *other_suspect;
} tagheap_block_info;

/* The block at `ptr`: a live one, or a freed one whose place has not been used again. From the fault
 * hook, it knows the block that the hook was given. */
tagheap_block_info tagheap_libc_describe(const void *ptr);
tagheap_block_info tagheap_freertos_describe(const void *ptr);

/* The live block after the one whose data was at `after`; start from NULL. Other calls may come
 * between the steps. */
tagheap_block_info tagheap_libc_next_live(const void *after);
tagheap_block_info tagheap_freertos_next_live(const void *after);

/* The serial number of the newest block. The same walk can then list only those made after it. */
uint32_t tagheap_libc_mark(void);
uint32_t tagheap_freertos_mark(void);
tagheap_block_info tagheap_libc_next_live_since(const void *after, uint32_t mark);
tagheap_block_info tagheap_freertos_next_live_since(const void *after, uint32_t mark);

/* A block's owner at depth 0, the owner's caller at depth 1, and so on; 0 after the last. */
uintptr_t tagheap_libc_caller(const void *ptr, size_t depth);
uintptr_t tagheap_freertos_caller(const void *ptr, size_t depth);

/* For a wrapper to pass on its own caller: give __builtin_return_address(0). Returns TAGHEAP_OK, also
 * for NULL. Or it changes nothing, and returns TAGHEAP_NOT_LIVE or the damage that it has met. */
tagheap_status tagheap_libc_set_owner(void *ptr, const void *owner);
tagheap_status tagheap_freertos_set_owner(void *ptr, const void *owner);

/* Checks about `words` more words of tags, canaries and free memory, and stops early at the end of the
 * last bank. A live block counts as its two records. A fault goes to the hook, and is returned too. */
tagheap_status tagheap_libc_check_slice(size_t words);
tagheap_status tagheap_freertos_check_slice(size_t words);

/* ---- In the FreeRTOS ports ---- */

/* As realloc, but a size of 0 frees. */
void *pvPortRealloc(void *pv, size_t xWantedSize);

#ifdef __cplusplus
}
#endif

#endif
