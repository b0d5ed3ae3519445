/* The process's heaps. There is one, until it is full or is found in the middle of a call: by a
 * signal handler, or by a child that was forked while another thread was in that call. Such a heap
 * is passed over, and a block freed in it meanwhile is not reused. Hold the lock for all of these. */
#ifndef PRELOAD_HEAPS_H
#define PRELOAD_HEAPS_H

#include "tagheap.h"

enum { MAX_HEAPS = 16 };

/* Sets *has_missed if a heap refused it, which may be because that has stopped. */
void *heaps_allocate(tagheap_policy policy, size_t alignment, size_t size, bool *has_missed);
/* Within the block's own heap. If NULL, *status says whether the pointer was at fault. */
void *heaps_resize(void *ptr, size_t size, tagheap_status *status);
tagheap_status heaps_free(void *ptr);
size_t heaps_usable_size(const void *ptr);

/* For a pointer into a heap: the heap's number times 2^32, plus the offset in it. */
uint64_t heaps_position(const void *ptr);

bool heaps_have_stopped(void);
tagheap_status heaps_check(void **where);
tagheap_stats heaps_get_stats(void);

#endif
