/* Several regions behind one interface. This is built on tagheap.h, and is tested but not proved.
 * SPDX-License-Identifier: MIT
 *
 * Each bank is a heap of its own, so no block ever spans two. A request tries the banks in the order
 * given. Each function is as its namesake in tagheap.h, except as said here, and costs as much for
 * each bank that it tries. A bank that stops is passed over, and the others go on. */
#ifndef TAGHEAP_REGIONS_H
#define TAGHEAP_REGIONS_H

#include "tagheap.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Fill in start and size. `heap` may be given to any call in tagheap.h that takes a const heap. */
typedef struct tagheap_bank {
    void *start;
    size_t size;
    tagheap heap;
    struct tagheap_bank *next; /* this and the rest are private to the ports */
    int8_t was_running;
    int8_t sbrk_step;
    uint8_t is_reserved;
    uint8_t was_named;
} tagheap_bank;

/* Read these if you like, but do not write them. All zeros is a set on which every call fails. */
typedef struct {
    tagheap_bank *banks;
    size_t count;
    size_t stopped;           /* how many banks have met damage */
    tagheap_counters history; /* the figures that are not sums over the banks */
} tagheap_regions;

#ifndef TAGHEAP_EMBEDDED /* a drop-in has only the types */

/* The text of a status that only the ports give, or NULL. This needs no other file to be linked. */
static inline const char *tagheap_port_status_text(tagheap_status status)
{
    return status == TAGHEAP_REGIONS_OVERLAP       ? "two regions overlap"
           : status == TAGHEAP_REENTERED           ? "a call cut into another"
           : status == TAGHEAP_UNKNOWN_BANK        ? "there is no such bank"
           : status == TAGHEAP_TOO_MANY_BANKS      ? "there are too many banks"
           : status == TAGHEAP_BAD_ALIGNMENT       ? "the alignment is not a power of two"
           : status == TAGHEAP_NO_ROOM             ? "the bank has no room"
           : status == TAGHEAP_UNDERRUN            ? "the bytes before the block are overwritten"
           : status == TAGHEAP_WRITE_AFTER_FREE    ? "freed memory has been written to"
           : status == TAGHEAP_OVERRUN_OR_UNDERRUN ? "the bytes between two blocks are overwritten"
                                                   : NULL;
}

/* The banks may lie at any addresses, in any order. The array must last as long as the set. Refuses
 * as tagheap_init would any one bank, or with:
 *   TAGHEAP_NULL_ARGUMENT    set or banks is NULL, or count is 0
 *   TAGHEAP_REGIONS_OVERLAP  two banks share a byte
 *   TAGHEAP_HANDLE_INSIDE    the set or the array lies in a bank
 * A refusal writes to no bank. */
tagheap_status tagheap_regions_init(tagheap_regions *set, tagheap_bank *banks, size_t count,
                                    tagheap_policy policy);

void *tagheap_regions_alloc(tagheap_regions *set, size_t size);
void *tagheap_regions_calloc(tagheap_regions *set, size_t count, size_t size);
void *tagheap_regions_aligned_alloc(tagheap_regions *set, size_t alignment, size_t size);

/* These try the block's own bank, then move it to the first other that has room. A block in a
 * stopped bank is not resized. */
void *tagheap_regions_realloc(tagheap_regions *set, void *ptr, size_t size);
void *tagheap_regions_aligned_realloc(tagheap_regions *set, void *ptr, size_t alignment,
                                      size_t size);

tagheap_status tagheap_regions_free(tagheap_regions *set, void *ptr);
tagheap_status tagheap_regions_check_pointer(const tagheap_regions *set, const void *ptr);
size_t tagheap_regions_usable_size(const tagheap_regions *set, const void *ptr);

/* The bank that `ptr` points into, or NULL. */
tagheap_bank *tagheap_regions_owner(const tagheap_regions *set, const void *ptr);

/* Sums over all banks, stopped ones too. The peak and the least free are those of the whole set.
 * A request counts as failed once, if every bank refuses it. A move between banks is a resize. */
tagheap_counters tagheap_regions_get_counters(const tagheap_regions *set);
tagheap_stats tagheap_regions_get_stats(const tagheap_regions *set);
void tagheap_regions_reset_peaks(tagheap_regions *set);

/* The figures of two heaps as one. The peak is the sum of their peaks. */
tagheap_stats tagheap_regions_add_stats(tagheap_stats sum, tagheap_stats more);

/* TAGHEAP_DAMAGED if any bank has stopped. */
tagheap_status tagheap_regions_health(const tagheap_regions *set);

/* The first fault in any bank. Unless NULL, *where gets the address of the word where it showed; of
 * the bank, if no one word is at fault; or NULL. */
tagheap_status tagheap_regions_check(const tagheap_regions *set, void **where);

const char *tagheap_regions_status_text(tagheap_status status);

#endif
#ifdef __cplusplus
}
#endif

#endif
