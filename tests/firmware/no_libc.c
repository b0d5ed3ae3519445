/* Firmware with no C library, for a Cortex-M3. Its lock masks interrupts, and its timer allocates.
 * QEMU must count time in instructions. */
#include "tagheap_port.h"

// NOLINTBEGIN(clang-analyzer-*,*-no-int-to-ptr)
void *malloc(size_t size), *calloc(size_t count, size_t size), *realloc(void *ptr, size_t size);
void free(void *ptr);
extern char _sbss[], _ebss[], _estack[];

static volatile unsigned ticks;

static void leave(bool has_passed)
{
    register uintptr_t request __asm__("r0") = 0x18,
                               reason __asm__("r1") = has_passed ? 0x20026 : 1;
    __asm__ volatile("bkpt 0xab" : : "r"(request), "r"(reason));
}

/* GCC asks any freestanding program for these two. */
void *memset(void *to, int value, size_t size)
{
    for (volatile char *at = to; size-- != 0; at++)
        *at = (char)value;
    return to;
}

void *memcpy(void *to, const void *from, size_t size)
{
    for (size_t i = 0; i < size; i++)
        ((volatile char *)to)[i] = ((const char *)from)[i];
    return to;
}

#ifndef WITHOUT_LOCK
static unsigned mask_before;

void tagheap_libc_lock(void)
{
    unsigned mask;
    __asm__ volatile("mrs %0, primask; cpsid i" : "=r"(mask) : : "memory");
    mask_before = mask;
}

void tagheap_libc_unlock(void)
{
    __asm__ volatile("msr primask, %0" : : "r"(mask_before) : "memory");
}
#endif

void tagheap_libc_fault(tagheap_status status, void *ptr)
{
    (void)status, (void)ptr;
    leave(false);
}

/* Resizes or replaces a block that holds only `mark`. */
static void churn(char **block, size_t *size, unsigned turn, char mark)
{
    for (size_t i = 0; i < *size; i++)
        if ((*block)[i] != mark)
            leave(false);
    *size = 1 + turn * 37 % 90;
    if (turn % 3 == 0)
        free(*block);
    *block = turn % 3 == 0 ? calloc(1, *size) : realloc(*block, *size);
    if (*block == NULL)
        leave(false);
    memset(*block, mark, *size);
}

static void on_tick(void)
{
    static char *block;
    static size_t size;
    churn(&block, &size, ticks++, 't');
}

void on_reset(void)
{
    volatile uint32_t *timer = (uint32_t *)0xE000E010;
    memset(_sbss, 0, (size_t)(_ebss - _sbss));
    timer[1] = 5003;
    timer[0] = 7;
    char *block = NULL;
    size_t size = 0;
    for (unsigned turn = 0; ticks < 2000; turn++)
        churn(&block, &size, turn, 'm');
    leave(tagheap_libc_check() == TAGHEAP_OK && tagheap_libc_stats().live_blocks == 2);
}

__attribute__((section(".vectors"), used)) static const struct {
    char *stack;
    void (*handlers[15])(void);
} vectors = {_estack, {on_reset, [14] = on_tick}};
// NOLINTEND(clang-analyzer-*,*-no-int-to-ptr)
