/* The malloc family of newlib, newlib-nano and picolibc, on tagheap. Compile it beside tagheap.c.
 * Memory comes from the linker script's symbols.
 * SPDX-License-Identifier: MIT */
#include "platform/platform.h" /* first, since it reads the project's own headers */

#include "api/mallinfo.h"
#include "api/malloc.h"
#include "api/memalign.h"

const tagheap_regions *tagheap_libc_regions(void)
{
    start_if_needed(own_caller());
    return &view;
}
