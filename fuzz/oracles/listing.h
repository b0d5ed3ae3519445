/* Lists a standalone harness's calls for `make repro`, which sets TAGHEAP_LIST_CALLS. */
#ifndef FUZZ_LISTING_H
#define FUZZ_LISTING_H

#include <stdint.h>

/* Before the call is made, so that the last one listed is the one that failed. */
__attribute__((format(printf, 1, 2))) void list_call(const char *format, ...);
/* Its result, or something that happens during it. */
__attribute__((format(printf, 1, 2))) void list_detail(const char *format, ...);

/* Addresses differ from run to run, so a pointer is listed as "@" and its offset from `origin`.
 * The text lasts until the next call. */
const char *pointer_text(const void *ptr, const void *origin);

#endif
