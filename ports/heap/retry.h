/* Running out of memory. */
#ifndef TAGHEAP_HEAP_RETRY_H
#define TAGHEAP_HEAP_RETRY_H

#include "parts.h"

extern bool PORT(out_of_memory)(size_t size, size_t alignment) __attribute__((weak));
static bool (*const retry_hook)(size_t, size_t) = PORT(out_of_memory);

/* Whether the program wants another try. The lock is not held. */
THIN bool wants_retry(size_t alignment, size_t size)
{
    return retry_hook != NULL &&
           PORT(out_of_memory)(size, alignment > TAGHEAP_ALIGNMENT ? alignment : TAGHEAP_ALIGNMENT);
}

#endif
