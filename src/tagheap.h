/* tagheap: a boundary-tag memory allocator with a machine-checked proof.
 * SPDX-License-Identifier: MIT
 *
 * This header is the manual. Throughout it:
 *   - A block "fits" a request when its usable size is at least the size asked for.
 *   - Free blocks are listed by size class, of which there are at most 64. F is the number of free
 *     blocks, so a "walk" of a class is O(F). Costs leave out the bytes copied or zeroed.
 *   - An "unusable" heap is NULL, all zeros, or one whose init was refused. Every call on it
 *     fails safely.
 *   - A call that meets a size or link that cannot be true "stops" the heap, and fails. From then
 *     on, allocating and resizing return NULL, free and grow return TAGHEAP_DAMAGED, and nothing
 *     more is written to the region. Calls on a const heap still answer. Only init restarts it.
 *   - Whatever bytes the region holds, every call ends and stays inside it, and so does every
 *     pointer and size returned. The rest of what is said here is about an intact heap.
 *
 * A heap is not thread-safe. Separate heaps are independent. */
#ifndef TAGHEAP_H
#define TAGHEAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define TAGHEAP_VERSION "1.3.0"

/* Every result is aligned to this. To choose, build everything with -DTAGHEAP_ALIGNMENT=8 or 16.
 * The default suits every standard type. It can be tested in #if. */
#ifndef TAGHEAP_ALIGNMENT
#if __SIZEOF_LONG_DOUBLE__ > 8 && __BIGGEST_ALIGNMENT__ > 8
#define TAGHEAP_ALIGNMENT 16
#else
#define TAGHEAP_ALIGNMENT 8
#endif
#endif

/* Private. Init's symbols name the alignment, so that code built for the other fails to link. */
#define TAGHEAP_QUOTED_AS_IS(text) #text
#define TAGHEAP_QUOTED(text) TAGHEAP_QUOTED_AS_IS(text)
#if TAGHEAP_ALIGNMENT == 8
#define TAGHEAP_SYMBOL(name) TAGHEAP_QUOTED(name) "_for_alignment_8"
#elif TAGHEAP_ALIGNMENT == 16
#define TAGHEAP_SYMBOL(name) TAGHEAP_QUOTED(name) "_for_alignment_16"
#else
#error "TAGHEAP_ALIGNMENT must be 8 or 16"
#endif
#define TAGHEAP_LINKED(name) __asm__(TAGHEAP_QUOTED(__USER_LABEL_PREFIX__) TAGHEAP_SYMBOL(name))

/* Limits on a region's size in bytes, at any address. The smallest holds at least one block. */
#define TAGHEAP_MIN_REGION 336u
#define TAGHEAP_MAX_REGION 0xFFFF0000u /* 4 GiB less 64 KiB */

#ifdef __cplusplus
extern "C" {
#endif

/* Private. The heap reuses bytes that held any type, so its words must alias all types. */
typedef uint32_t __attribute__((may_alias)) tagheap_word;

/* The handle. Its fields are private, and it must lie outside the region. */
typedef struct tagheap {
    tagheap_word *words;
    uint8_t running;
    uint8_t policy;
    uint8_t skipped; /* bytes from the region's start to `words` */
    int32_t end;     /* 0 in an unusable heap */
    int32_t first;
    int32_t classes;
    int32_t used_words;
    int32_t live_blocks;
    int32_t free_words;
    int32_t peak_words;
    int32_t least_free_words;
    int32_t allocations;
    ptrdiff_t failed;
    uint64_t size;
    uint64_t max_size;
} tagheap;

/* Which free block a request gets. Under all but bounded fit, a request fails only when no free
 * block fits. The costs are those of alloc and free. Under first fit, whatever makes a free block
 * walks its class to keep it in address order: that includes the rest that alloc leaves.
 * A flag such as -DTAGHEAP_ONLY_POLICY=TAGHEAP_BOUNDED_FIT builds the library for one alone. */
typedef enum {
    /* The lowest-addressed block that fits.
     * Allocating walks two classes and reads the head of each other one. Freeing walks one. */
    TAGHEAP_FIRST_FIT,
    /* A smallest block that fits; among equals, the one that became free last.
     * Allocating walks at most two classes. Freeing takes constant time. */
    TAGHEAP_BEST_FIT,
    /* A largest block; among equals, the one that became free last.
     * Allocating steps through the classes in use and walks one. Freeing takes constant time. */
    TAGHEAP_WORST_FIT,
    /* As bounded fit; but where that would fail, allocating walks the request's class, so the
     * slowest calls come when the heap is nearly full. Freeing takes constant time. */
    TAGHEAP_SEGREGATED_FIT,
    /* The newest block of the request's class if it fits, or else the newest of the next class that
     * has one. It never fails while there is a free block of twice the size that the request takes,
     * tags included. Allocating and freeing have no loop, and take constant time. */
    TAGHEAP_BOUNDED_FIT
} tagheap_policy;

typedef enum {
    TAGHEAP_OK = 0,

    /* What is wrong with a pointer. */
    TAGHEAP_OUTSIDE,  /* it is not in this heap */
    TAGHEAP_NOT_LIVE, /* already freed, or not the start of a block */
    TAGHEAP_OVERRUN,  /* the block's header and footer disagree */

    /* Why init, grow or check was refused. */
    TAGHEAP_NULL_ARGUMENT,
    TAGHEAP_TOO_SMALL,
    TAGHEAP_TOO_LARGE,
    TAGHEAP_BAD_POLICY,
    TAGHEAP_NOT_INITIALISED,

    /* The invariant that tagheap_check found broken. */
    TAGHEAP_BAD_FENCE,     /* a marker before the first block or after the last is overwritten */
    TAGHEAP_BAD_HEADER,    /* a header's size does not let the blocks tile the region */
    TAGHEAP_BAD_FOOTER,    /* a footer differs from its header */
    TAGHEAP_UNMERGED,      /* two free blocks are adjacent */
    TAGHEAP_BAD_LIVE_MAP,  /* the live bitmap does not mark exactly the live blocks */
    TAGHEAP_BAD_COUNTER,   /* a counter in the handle disagrees with the blocks */
    TAGHEAP_BAD_CLASS_MAP, /* the class bitmap does not mark exactly the lists in use */
    TAGHEAP_BAD_LINK,      /* a list head or forward link does not lead to a free block */
    TAGHEAP_BAD_BACK_LINK, /* a back link does not mirror the forward link, or a list has a cycle */
    TAGHEAP_WRONG_CLASS,   /* a free block is on another size's list */
    TAGHEAP_BAD_ORDER,     /* under first fit, a list is not in address order */
    TAGHEAP_UNLISTED,      /* a free block is on no list */

    TAGHEAP_DAMAGED,       /* a call found the bookkeeping overwritten, and the heap has stopped */
    TAGHEAP_HANDLE_INSIDE, /* init or grow: the handle would lie in the region */

    /* Only the ports give these. See tagheap_port.h and tagheap_regions.h. */
    TAGHEAP_WRITE_AFTER_FREE = 24,
    TAGHEAP_UNDERRUN = 25,
    TAGHEAP_NO_ROOM = 26,
    TAGHEAP_BAD_ALIGNMENT = 27,
    TAGHEAP_TOO_MANY_BANKS = 28,
    TAGHEAP_UNKNOWN_BANK = 29,
    TAGHEAP_REENTERED = 30, /* a call cut into another, as from an interrupt */
    TAGHEAP_REGIONS_OVERLAP = 31,
    TAGHEAP_OVERRUN_OR_UNDERRUN = 32 /* either of two blocks may have written between them */
} tagheap_status;

typedef struct {
    void *data;
    size_t size; /* usable bytes */
    bool live;
} tagheap_block;

typedef struct {
    size_t capacity;        /* the region's size: used + free + overhead */
    size_t used_bytes;      /* usable bytes of live blocks */
    size_t free_bytes;      /* and of free blocks */
    size_t overhead_bytes;  /* tags, list heads, bitmaps and padding */
    size_t peak_used_bytes; /* as in tagheap_counters */
    size_t live_blocks;
    size_t free_blocks;
    size_t largest_free;    /* the largest request that would succeed; 0 when full or stopped */
    size_t smallest_free;   /* the smallest free block; 0 when full or stopped */
    size_t failed_requests; /* requests refused for their size; stops at PTRDIFF_MAX */
} tagheap_stats;

/* A field with no comment means the same as in tagheap_stats. */
typedef struct {
    size_t used_bytes;
    size_t free_bytes;
    size_t peak_used_bytes;  /* the most between calls, since init or tagheap_reset_peaks */
    size_t least_free_bytes; /* and the least */
    size_t live_blocks;
    size_t free_blocks;
    /* The calls that succeeded. A resize counts as neither. Both count modulo 2^32, so the
     * difference of two readings, as a uint32_t, is right even across the wrap. */
    size_t allocations;
    size_t frees;
    size_t failed_requests;
} tagheap_counters;

#ifndef TAGHEAP_EMBEDDED /* a drop-in keeps its copy of the library to itself */

/* Makes a heap of the `size` bytes at `region`, whatever their alignment and content.
 * Returns TAGHEAP_OK, or the first of these that applies:
 *   TAGHEAP_NULL_ARGUMENT  heap or region is NULL
 *   TAGHEAP_TOO_SMALL      size < TAGHEAP_MIN_REGION
 *   TAGHEAP_TOO_LARGE      size > TAGHEAP_MAX_REGION
 *   TAGHEAP_BAD_POLICY     there is no such policy in this build
 *   TAGHEAP_HANDLE_INSIDE  the handle and the region share a byte
 * A refusal makes the heap unusable, and writes to nothing but the handle.
 * Cost: zeroes one bit for each TAGHEAP_ALIGNMENT bytes. */
tagheap_status tagheap_init(tagheap *heap, void *region, size_t size, tagheap_policy policy)
    TAGHEAP_LINKED(tagheap_init);

/* As tagheap_init, for a region that tagheap_grow may later extend to `max_size` bytes. Only the
 * first `size` bytes need exist. Also TAGHEAP_TOO_LARGE if size > max_size, or if
 * max_size > TAGHEAP_MAX_REGION. */
tagheap_status tagheap_init_growable(tagheap *heap, void *region, size_t size, size_t max_size,
                                     tagheap_policy policy) TAGHEAP_LINKED(tagheap_init_growable);

/* TAGHEAP_OK; TAGHEAP_DAMAGED if the heap has stopped; or TAGHEAP_NOT_INITIALISED if it is
 * unusable. It knows only of damage that a call has met; to search for damage, use tagheap_check.
 * Cost: constant. */
tagheap_status tagheap_health(const tagheap *heap);

/* Extends the region in place to `new_size` bytes, which must exist by now. The new space merges
 * with a free last block; a gain too small for a block waits for the next call. No block moves.
 * Returns TAGHEAP_OK (also for the current size), or changes nothing and returns:
 *   TAGHEAP_NOT_INITIALISED  the heap is unusable
 *   TAGHEAP_TOO_SMALL        new_size is below the current size
 *   TAGHEAP_TOO_LARGE        new_size is above max_size
 *   TAGHEAP_HANDLE_INSIDE    the region would reach the handle
 * Cost: one free, and moving a bit for each TAGHEAP_ALIGNMENT bytes, so grow by a factor. */
tagheap_status tagheap_grow(tagheap *heap, size_t new_size);

/* Returns at least `size` bytes, cut from the start of the block that the policy chooses.
 * NULL for size 0, no such block, or an unusable or stopped heap. Cost: see tagheap_policy. */
void *tagheap_alloc(tagheap *heap, size_t size);

/* As tagheap_alloc(count * size), with every usable byte zero. NULL if the product overflows. */
void *tagheap_calloc(tagheap *heap, size_t count, size_t size);

/* As tagheap_alloc, at a multiple of `alignment`. NULL unless alignment is a power of two.
 * A block fits if it has room at such an address; the space skipped stays free.
 * Segregated and bounded fit look first, as for any request, for a block that has room at any
 * address, and failing that take the lowest that fits. Bounded fit then tries only the newest block
 * of each class, so it may fail while another has room.
 * Cost above TAGHEAP_ALIGNMENT: at most 64 steps under bounded fit, and otherwise O(F). */
void *tagheap_aligned_alloc(tagheap *heap, size_t alignment, size_t size);

/* Resizes the live block at `ptr`, keeping its contents up to the smaller size. It tries in turn:
 * in place, with the free block after it; the block that tagheap_alloc would give; and sliding
 * down into the free block before it. A move keeps only the default alignment.
 *   ptr NULL:              as tagheap_alloc
 *   size 0:                shrinks to the smallest block, and never frees
 *   no room:               NULL; ptr is still live and unchanged
 *   ptr not a live block:  NULL; nothing changes, and tagheap_check_pointer gives the cause
 * If it meets damage it returns NULL, and the block keeps its contents.
 * Cost: at most one allocation and two frees. */
void *tagheap_realloc(tagheap *heap, void *ptr, size_t size);

/* As tagheap_realloc, but the result is a multiple of `alignment`, whether or not `ptr` was. It
 * tries in turn: in place, if ptr is aligned; the block that tagheap_aligned_alloc would give; and
 * the first aligned place in the block and its free neighbours. NULL unless alignment is a power
 * of two. Cost: at most one aligned allocation and four frees. */
void *tagheap_aligned_realloc(tagheap *heap, void *ptr, size_t alignment, size_t size);

/* Frees the live block at `ptr` and merges it with its free neighbours. TAGHEAP_OK for NULL.
 * For any other pointer, changes nothing and returns what tagheap_check_pointer does.
 * TAGHEAP_DAMAGED if the heap has stopped, or stops now; the block then stays live.
 * A stale pointer whose address has been handed out again is live. Cost: see tagheap_policy. */
tagheap_status tagheap_free(tagheap *heap, void *ptr);

/* TAGHEAP_OK if a live block starts at `ptr`, whatever bytes the payloads hold. Otherwise:
 *   TAGHEAP_OUTSIDE   NULL, not in the region's aligned part, or the heap is unusable
 *   TAGHEAP_NOT_LIVE  in the region, but no live block starts there
 *   TAGHEAP_OVERRUN   the block is live, but its header or footer has been overwritten
 * Cost: constant. */
tagheap_status tagheap_check_pointer(const tagheap *heap, const void *ptr);

/* The bytes that may be used at `ptr`; 0 unless tagheap_check_pointer accepts it. Under
 * AddressSanitizer this opens the slack past the requested size. Cost: constant. */
size_t tagheap_usable_size(const tagheap *heap, const void *ptr);

/* All zeros for an unusable heap. Cost: walks the lowest and the highest class in use. */
tagheap_stats tagheap_get_stats(const tagheap *heap);

/* All zeros for an unusable heap. It reads only the handle. From an interrupt that cut into another
 * call, the used and free bytes lie between their values before and after that call, except that a
 * realloc that moves may show both blocks as live. Cost: constant. */
tagheap_counters tagheap_get_counters(const tagheap *heap);

/* Sets peak_used_bytes to used_bytes, and least_free_bytes to free_bytes. Cost: constant. */
void tagheap_reset_peaks(tagheap *heap);

/* Moves `cursor` to the first block, live or free, above cursor->data; start from {0}.
 * Returns false, and leaves the cursor alone, if there is no such block, cursor is NULL,
 * cursor->data is not in the heap, or the heap is unusable.
 * Blocks may be freed during the walk. A block whose header cannot be true is shown with size 0.
 * Cost: constant; but if the cursor's block has since been merged away, a word of the bitmap for
 * each 32 * TAGHEAP_ALIGNMENT bytes to the next live block. So a whole walk is linear. */
bool tagheap_next_block(const tagheap *heap, tagheap_block *cursor);

/* Tests every invariant, trusting only the handle. It is safe on any bytes and changes none.
 * Returns TAGHEAP_OK; TAGHEAP_NOT_INITIALISED for an unusable heap, or a handle whose fields
 * disagree, as they almost always do in one never initialised; the first invariant found broken; or
 * TAGHEAP_DAMAGED for a stopped heap in which it finds none.
 * Unless NULL, *fault_offset gets the offset into the region of the word where it showed,
 * or 0 if no one word is at fault. Cost: linear in the blocks and the bitmap. */
tagheap_status tagheap_check(const tagheap *heap, size_t *fault_offset);

/* A constant phrase for any value, never NULL. */
const char *tagheap_status_text(tagheap_status status);

/* Does nothing, except under AddressSanitizer: there it opens the whole region, in linear time.
 * Call it when finished with a heap whose memory is put to another use, as the stack's is. */
void tagheap_unpoison(const tagheap *heap);

/* Private. This declaration tells tagheap_eva.c that the program may use a block's slack. */
#ifdef __FRAMAC__
#define tagheap_usable_size(...)                                                                   \
    ({                                                                                             \
        void tagheap_eva_exact(void) __attribute__((noreturn));                                    \
        tagheap_usable_size(__VA_ARGS__);                                                          \
    })
#endif
#endif
#ifdef __cplusplus
}
#endif

#endif
