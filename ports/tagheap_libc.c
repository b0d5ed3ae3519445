/* The malloc family of newlib, newlib-nano and picolibc, on tagheap. Compile it beside tagheap.c.
 * Memory comes from the linker script's symbols.
 * SPDX-License-Identifier: MIT */
// clang-format off
#define KEEPS_HISTORY 1
#define MAY_HAVE_OTHER_BANKS true
#include "system/libc_alone.h"
#include "blocks/plain.h"
#include "memory/linker.h"
#include "names/malloc.h"
// clang-format on

__attribute__((weak)) void tagheap_libc_fault(tagheap_status status, void *ptr)
{
    (void)status;
    (void)ptr;
    abort();
}

const tagheap_regions *tagheap_libc_regions(void)
{
    start_if_needed(PORT_CALLER);
    return &arenas;
}
