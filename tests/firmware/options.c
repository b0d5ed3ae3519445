/* What the options add, on either drop-in. CASE names one of the functions below that are not static.
 * With TAGHEAP_FREERTOS_MALLOC the heap is the kernel's. It has about 8 KiB. */
#include <errno.h>
#include <malloc.h>
#include <string.h>

#include "../random.h"
#include "check.h"
#include "tagheap_port.h"

/* The mistakes below are the point. */
// NOLINTBEGIN(clang-analyzer-*)
#ifdef TAGHEAP_FREERTOS_MALLOC
#include "FreeRTOS.h"
#define PORT(name) tagheap_freertos_##name
#else
#define PORT(name) tagheap_libc_##name
#endif

static tagheap_status fault;
static void *spare[2];
static size_t failed_size, failed_alignment, failures, kernel_failures, locks, depth;
static char dma_ram[1024], slow_ram[12000];

void vTaskSuspendAll(void)
{
    locks++;
    depth++;
}

unsigned long uxTaskGetNumberOfTasks(void)
{
    return 1;
}

long xTaskResumeAll(void)
{
    depth--;
    return 0;
}

void vApplicationMallocFailedHook(void)
{
    kernel_failures++;
}

#ifdef TAGHEAP_DEBUG
static tagheap_block_info culprit;
#endif

void PORT(fault)(tagheap_status status, void *ptr)
{
    (void)ptr;
    CHECK(depth == 0);
    fault = status;
#ifdef TAGHEAP_DEBUG
    culprit = PORT(describe)(ptr);
#endif
}

bool PORT(out_of_memory)(size_t size, size_t alignment)
{
    CHECK(depth == 0);
    failed_size = size;
    failed_alignment = alignment;
    void **freed = &spare[failures++ % 2];
    bool had_one = *freed != NULL;
    free(*freed);
    *freed = NULL;
    return had_one;
}

static bool is_in(const char *ram, size_t size, const void *ptr)
{
    return (uintptr_t)ptr - (uintptr_t)ram < size;
}

static size_t count_of(int value, const volatile char *bytes, size_t size)
{
    size_t count = 0;
    for (size_t i = 0; i < size; i++)
        count += bytes[i] == (char)value;
    return count;
}

void running_out(void)
{
    struct mallinfo before = mallinfo();
    spare[0] = malloc(2500);
    spare[1] = malloc(2500);
    void *large = memalign(64, 5000);
    CHECK(large != NULL && failures == 2 && failed_size == 5000 && failed_alignment == 64);
    errno = 0;
    CHECK(malloc(6000) == NULL && errno == ENOMEM && failures == 3 && kernel_failures == 0);
    CHECK(failed_size == 6000 && failed_alignment == TAGHEAP_ALIGNMENT);
    spare[1] = large;
    char *text = realloc(strdup("kept"), 4000);
    CHECK(text != NULL && strcmp(text, "kept") == 0 && failures == 4 && failed_size == 4000);
    free(text);
    size_t peak = mallinfo().usmblks - before.usmblks;
    CHECK(peak >= 5000 && peak < 5400 && mallinfo().uordblks == before.uordblks);
}

#ifdef TAGHEAP_FREERTOS_MALLOC
void one_heap(void)
{
    vPortFree(malloc(0));
    size_t before = xPortGetFreeHeapSize(), locks_before = locks;
    char *text = strdup("one heap");
    CHECK(xPortGetFreeHeapSize() < before && locks > locks_before);
    CHECK(strcmp(text = pvPortRealloc(text, 300), "one heap") == 0);
    CHECK((uintptr_t)text % portBYTE_ALIGNMENT == 0);
    vPortFree(text);
    free(pvPortMalloc(10));
    CHECK(pvPortRealloc(pvPortRealloc(NULL, 5), 0) == NULL && pvPortMalloc(0) == NULL);
    CHECK(xPortGetFreeHeapSize() == before && kernel_failures == 1 && failures == 0);
    errno = 0;
    CHECK(pvPortMalloc(9000) == NULL && kernel_failures == 2 && failures == 1 && errno == 0);
}
#endif

#ifdef TAGHEAP_BANKS
void named_banks(void)
{
    static tagheap_bank dma = {.start = dma_ram, .size = sizeof dma_ram};
    static tagheap_bank slow = {.start = slow_ram, .size = sizeof slow_ram};
    size_t before = PORT(about_bank)(NULL).counters.live_blocks;
    CHECK(PORT(add_bank)(&dma, true) == TAGHEAP_OK && malloc(9000) == NULL);
    void *plain = malloc(10);
    CHECK(PORT(add_bank)(&slow, false) == TAGHEAP_OK && !is_in(dma_ram, sizeof dma_ram, plain));
    CHECK(is_in(slow_ram, sizeof slow_ram, plain = realloc(plain, 9000)));

    void *buffer = PORT(alloc_in)(&dma, 64, 100).data;
    CHECK(is_in(dma_ram, sizeof dma_ram, buffer) && (uintptr_t)buffer % 64 == 0);
    CHECK(is_in(dma_ram, sizeof dma_ram, buffer = realloc(buffer, 250)));
    CHECK(realloc(buffer, 2000) == NULL && PORT(alloc_in)(&dma, 8, 2000).status == TAGHEAP_NO_ROOM);
    tagheap_bank_info info = PORT(about_bank)(&dma);
    CHECK(info.is_reserved && info.next == &slow && PORT(about_bank)(NULL).next == &dma);
    CHECK(info.counters.live_blocks == 1 && info.counters.used_bytes >= 250);
    free(buffer);
    free(plain);
    CHECK(PORT(about_bank)(&dma).counters.live_blocks == 0 && mallinfo().usmblks >= 9250);

    CHECK(PORT(reserve_bank)(NULL, true) == TAGHEAP_OK);
    CHECK(is_in(slow_ram, sizeof slow_ram, malloc(10)));
    void *in_main = PORT(alloc_in)(NULL, 1, 10).data;
    CHECK(in_main != NULL && !is_in(slow_ram, sizeof slow_ram, in_main));
    CHECK(PORT(about_bank)(NULL).counters.live_blocks == before + 1);
}

void bad_banks(void)
{
    static tagheap_bank banks[32];
    char *text = strdup("kept");
    size_t before = PORT(about_bank)(NULL).counters.free_bytes;
    tagheap_bank stray = {.start = text, .size = 400};
    CHECK(PORT(add_bank)(&stray, false) == TAGHEAP_REGIONS_OVERLAP && strcmp(text, "kept") == 0);
    stray = (tagheap_bank){.start = dma_ram, .size = 100};
    CHECK(PORT(add_bank)(&stray, false) == TAGHEAP_TOO_SMALL);
    banks[0] = (tagheap_bank){.start = banks, .size = sizeof banks};
    CHECK(PORT(add_bank)(&banks[0], false) == TAGHEAP_HANDLE_INSIDE);
    CHECK(PORT(add_bank)(NULL, false) == TAGHEAP_NULL_ARGUMENT);
    CHECK(PORT(alloc_in)(&stray, 8, 8).status == TAGHEAP_UNKNOWN_BANK);
    CHECK(PORT(reserve_bank)(&stray, true) == TAGHEAP_UNKNOWN_BANK);
    CHECK(PORT(about_bank)(&stray).status == TAGHEAP_UNKNOWN_BANK);
    CHECK(PORT(alloc_in)(NULL, 24, 8).status == TAGHEAP_BAD_ALIGNMENT);
    CHECK(PORT(alloc_in)(NULL, 8, 0).status == TAGHEAP_TOO_SMALL);
    CHECK(PORT(about_bank)(NULL).next == NULL &&
          PORT(about_bank)(NULL).counters.free_bytes == before);
    for (size_t i = 0; i < 32; i++) {
        banks[i] = (tagheap_bank){.start = slow_ram + 360 * i, .size = 360};
        CHECK(PORT(add_bank)(&banks[i], false) == (i < 31 ? TAGHEAP_OK : TAGHEAP_TOO_MANY_BANKS));
    }
    CHECK(strstr(PORT(status_text)(TAGHEAP_TOO_MANY_BANKS), "too many") != NULL);
}
#endif

#ifdef TAGHEAP_WIPE
static char *secret(size_t size)
{
    volatile char *data = malloc(size);
    for (size_t i = 0; i < size; i++)
        data[i] = 'S';
    return (char *)data;
}

/* One byte alone may be part of a tag or a record. */
static size_t secret_bytes(const volatile char *bytes, size_t size)
{
    size_t count = 0;
    for (const volatile char *at = bytes; at != bytes + size; at++)
        count += at[0] == 'S' && (at[-1] == 'S' || at[1] == 'S');
    return count;
}

void wiping(void)
{
    char *volatile low = secret(1000);
    char *high = secret(1000), *fence = malloc(4000);
    size_t span = 6800;
    const char *start = low;
    free(low);
    CHECK(secret_bytes(start, span) == 1000);
    /* There is no room for this but by sliding down, which only the library's own realloc does. */
    high = realloc(high, 1900);
#if !defined(TAGHEAP_DEBUG) && !defined(TAGHEAP_BANKS)
    CHECK(high == start);
#endif
    CHECK(high == NULL || secret_bytes(start, span) == 1000);
    free(fence);
    free(high);
    char *volatile moving = secret(101);
    fence = malloc(1);
    moving = realloc(moving, 301);
    CHECK(secret_bytes(start, span) == (high != NULL ? 101 : 1101));
    moving = realloc(moving, 13);
    CHECK(secret_bytes(start, span) == (high != NULL ? 13 : 1013));
    free(fence);
}
#endif

#ifdef TAGHEAP_DEBUG
static __attribute__((noinline)) char *made_here(size_t size)
{
    char *volatile data = size % 3 == 0   ? malloc(size)
                          : size % 3 == 1 ? calloc(size, 1)
                                          : realloc(NULL, size);
    return data;
}

static bool is_blamed(tagheap_status status, const void *data, size_t size)
{
    bool was_reported = fault == status;
    fault = TAGHEAP_OK;
    return was_reported && culprit.data == data && culprit.size == size &&
           culprit.owner - (uintptr_t)made_here < 200;
}

void one_byte_too_far(void)
{
    for (size_t size = 0; size < 70; size++) {
        volatile char *data = made_here(size);
        CHECK(malloc_usable_size((void *)data) == size);
        data[size] ^= 1;
        free((void *)data);
        CHECK(is_blamed(TAGHEAP_OVERRUN, (void *)data, size));
        data[size] ^= 1;
        data[-1] ^= 1;
        CHECK(realloc((void *)data, 5) == NULL && is_blamed(TAGHEAP_UNDERRUN, (void *)data, size));
        data[-1] ^= 1;
        free((void *)data);
        CHECK(fault == TAGHEAP_OK);
        free((void *)data);
        CHECK(is_blamed(TAGHEAP_NOT_LIVE, (void *)data, size) && !culprit.is_live);
    }
}

void patterns_and_a_write_after_free(void)
{
#ifdef __PICOLIBC__
    int fresh = 0;
#else
    int fresh = 0xCD;
#endif
    char *volatile data = made_here(30);
    CHECK(count_of(fresh, data, 30) == 30 && count_of(0, made_here(31), 31) == 31);
    free(data);
    CHECK(count_of(0xDD, data, 30) == 30);
    data[29] = 1;
    CHECK(malloc(30) == data && is_blamed(TAGHEAP_WRITE_AFTER_FREE, data, 30));
    memset(data, 1, 30);
    data = realloc(data, 90);
    CHECK(count_of(1, data, 30) == 30 && count_of(fresh, data + 30, 60) == 60);
}

void leaks(void)
{
    char *kept[] = {made_here(3), made_here(100), memalign(256, 7), made_here(0), made_here(8)};
    free(kept[1]);
    size_t count = 0, bytes = 0, aligned = 0;
    for (tagheap_block_info block = PORT(next_live)(NULL); block.data != NULL;
         block = PORT(next_live)(block.data)) {
        bool is_ours = block.owner - (uintptr_t)made_here < 200;
        count += is_ours;
        bytes += is_ours ? block.size : 0;
        aligned += block.data == kept[2] && block.size == 7;
    }
    CHECK(count == 3 && bytes == 11 && aligned == 1);
}

void slices(void)
{
    char *blocks[12] = {0};
    uint64_t seed = 1;
    for (uint32_t call = 0; call < 3000; call++) {
        uint32_t random = next_random(&seed);
        char **block = &blocks[(random >> 16) % 12];
        size_t size = 1 + (random >> 20) % 200;
        *block = *block != NULL && size % 2 == 0 ? (free(*block), NULL) : realloc(*block, size);
        CHECK(PORT(check_slice)(call % 40) == TAGHEAP_OK);
    }
    char *volatile data = made_here(300);
    free(data);
    data[150] = 1;
    size_t steps = 0;
    while (PORT(check_slice)(16) == TAGHEAP_OK)
        CHECK(++steps < 400);
    CHECK(is_blamed(TAGHEAP_WRITE_AFTER_FREE, data, 300));
}
#endif

int main(void)
{
    CASE();
    CHECK(fault == TAGHEAP_OK && depth == 0);
    return 0;
}
// NOLINTEND(clang-analyzer-*)
