#include "every_name.h"

#include <errno.h>
#include <malloc.h>
#include <reent.h>
#include <string.h>

#include "FreeRTOS.h"
#include "harnesses/standalone/require.h"
#include "malloc_names.h"

#ifdef __PICOLIBC__
static const bool is_picolibc = true;
#define LAST_ERROR errno
#else
static const bool is_picolibc = false;
#define LAST_ERROR _impure_ptr->_errno
#endif

static bool has_spare_bank, was_named;
static tagheap_bank spare_bank;

#ifdef GIVES_BANKS
static tagheap_bank given_banks[2];

size_t tagheap_libc_banks(tagheap_bank **banks)
{
    *banks = given_banks;
    return given_banks[1].size != 0 ? 2 : 1;
}
#endif

void start_system(uint8_t choice)
{
    restart_port();
    memset(small_ram, 0xA5, sizeof small_ram);
    break_at = choice % 32u;
    clamps = choice / 32 % 2 != 0;
    has_spare_bank = choice >= 128;
    was_named = false;
#ifdef TAGHEAP_FREERTOS_MALLOC
    /* Without regions, the heap starts on the array at the first call. One too small is passed over. */
    if (choice / 64 != 1)
        vPortDefineHeapRegions((const HeapRegion_t[]){
            {small_ram, 1}, {small_ram + break_at, MAIN_BYTES - break_at}, {0}});
    break_at = MAIN_BYTES;
#elif defined(GIVES_BANKS)
    size_t second = choice / 64 % 2 != 0 && has_spare_bank ? MAIN_BYTES / 2 : 0;
    given_banks[0] = (tagheap_bank){.start = small_ram + second + break_at,
                                    .size = MAIN_BYTES - second - break_at};
    given_banks[1] = (tagheap_bank){.start = small_ram, .size = second};
    break_at = MAIN_BYTES;
#endif
    spare_bank = (tagheap_bank){.start = small_ram + MAIN_BYTES, .size = SPARE_BANK_BYTES};
    require(!has_spare_bank || OWN(add_bank)(&spare_bank, false) == TAGHEAP_OK,
            "a bank can be added");
}

/* A write after free spoils a free block's links, and the next request for that size meets them. */
bool stop_the_heap(void)
{
    uint8_t *stale = has_spare_bank ? NULL : port_malloc(8);
    uint8_t *fence = stale != NULL ? port_malloc(8) : NULL;
    port_free(stale);
    if (stale == NULL || fence != stale + 16 || stale[-4] != 3) {
        port_free(fence);
        return false;
    }
    list_call("overwrite the links of the free block at %s", pointer_text(stale, small_ram));
    memset(stale, 0xEE, 8);
    require(port_malloc(8) == NULL && last_fault == TAGHEAP_DAMAGED, "the heap stops");
    return true;
}

/* ---- The calls ---- */

enum {
    ALIGNS = 1,
    COUNTS = 2,
    PAGES = 4,
    WHOLE_PAGES = 8,
    OR_FREES = 16,
    POSIX = 32,
    KERNEL = 64,
    NAMED = 128
};

/* X(name, kind, rules, the call with `a` as its arguments) */
#define COMMON_CALLS(X)                                                                            \
    X(malloc, ALLOCATES, 0, result = malloc(a.size))                                               \
    X(free, FREES, 0, free(a.ptr))                                                                 \
    X(realloc, RESIZES, 0, result = realloc(a.ptr, a.size))                                        \
    X(calloc, ALLOCATES, COUNTS, result = calloc(a.other, a.size))                                 \
    X(cfree, FREES, 0, cfree(a.ptr))                                                               \
    X(reallocf, RESIZES, OR_FREES, result = reallocf(a.ptr, a.size))                               \
    X(memalign, ALLOCATES, ALIGNS, result = memalign(a.other, a.size))                             \
    X(aligned_alloc, ALLOCATES, ALIGNS, result = aligned_alloc(a.other, a.size))                   \
    X(posix_memalign, ALLOCATES, ALIGNS | POSIX, code = posix_memalign(&result, a.other, a.size))  \
    X(valloc, ALLOCATES, PAGES, result = valloc(a.size))                                           \
    X(pvalloc, ALLOCATES, PAGES | WHOLE_PAGES, result = pvalloc(a.size))                           \
    X(alloc_in, ALLOCATES, ALIGNS | NAMED, result = OWN(alloc_in)(NULL, a.other, a.size).data)     \
    X(malloc_usable_size, ASKS, 0, malloc_usable_size(a.ptr))                                      \
    X(mallinfo, ASKS, 0, mallinfo())                                                               \
    X(mallopt, ASKS, 0, mallopt(-(int)(a.other % 6), (int)(a.size % 2)))                           \
    X(malloc_trim, ASKS, 0, malloc_trim(a.size))                                                   \
    X(stats, ASKS, 0, OWN(stats)())                                                                \
    X(headroom, ASKS, 0, OWN(headroom)(a.ptr))                                                     \
    X(reset_peaks, ASKS, 0, OWN(reset_peaks)())                                                    \
    X(check, ASKS, 0, OWN(check)())                                                                \
    X(add_bank, ASKS, 0, OWN(add_bank)(has_spare_bank ? &spare_bank : NULL, false))                \
    X(reserve_bank, ASKS, 0, OWN(reserve_bank)(&spare_bank, false))                                \
    X(status_text, ASKS, 0, OWN(status_text)((tagheap_status)(a.size % 40)))                       \
    X(about_bank, ASKS, 0, OWN(about_bank)(&spare_bank))

#ifdef __PICOLIBC__
#define NEWLIB_CALLS(X)
#else
#define NEWLIB_CALLS(X)                                                                            \
    X(_malloc_r, ALLOCATES, 0, result = _malloc_r(_REENT, a.size))                                 \
    X(_free_r, FREES, 0, _free_r(_REENT, a.ptr))                                                   \
    X(_cfree_r, FREES, 0, _cfree_r(_REENT, a.ptr))                                                 \
    X(_realloc_r, RESIZES, 0, result = _realloc_r(_REENT, a.ptr, a.size))                          \
    X(_reallocf_r, RESIZES, OR_FREES, result = _reallocf_r(_REENT, a.ptr, a.size))                 \
    X(_calloc_r, ALLOCATES, COUNTS, result = _calloc_r(_REENT, a.other, a.size))                   \
    X(_memalign_r, ALLOCATES, ALIGNS, result = _memalign_r(_REENT, a.other, a.size))               \
    X(__malloc_update_mallinfo, ASKS, 0, __malloc_update_mallinfo())
#endif

#ifdef TAGHEAP_FREERTOS_MALLOC
#define KERNEL_CALLS(X)                                                                            \
    X(pvPortMalloc, ALLOCATES, KERNEL, result = pvPortMalloc(a.size))                              \
    X(vPortFree, FREES, KERNEL, vPortFree(a.ptr))                                                  \
    X(pvPortCalloc, ALLOCATES, KERNEL | COUNTS, result = pvPortCalloc(a.other, a.size))            \
    X(pvPortRealloc, RESIZES, KERNEL, result = pvPortRealloc(a.ptr, a.size))                       \
    X(vPortGetHeapStats, ASKS, 0, vPortGetHeapStats(&(HeapStats_t){0}))                            \
    X(xPortGetFreeHeapSize, ASKS, 0, xPortGetFreeHeapSize())                                       \
    X(xPortGetMinimumEverFreeHeapSize, ASKS, 0, xPortGetMinimumEverFreeHeapSize())                 \
    X(xPortResetHeapMinimumEverFreeHeapSize, ASKS, 0, xPortResetHeapMinimumEverFreeHeapSize())     \
    X(vPortInitialiseBlocks, ASKS, 0, vPortInitialiseBlocks())                                     \
    X(tagheap_freertos_regions, ASKS, 0, tagheap_freertos_regions())
#else
#define KERNEL_CALLS(X)
#endif

/* Saved inputs depend on this order. */
#define ALL_CALLS(X) COMMON_CALLS(X) NEWLIB_CALLS(X) KERNEL_CALLS(X)
#define AS_ROW(name, kind, rules, call) {#name, kind, rules},
static const named_call calls[] = {ALL_CALLS(AS_ROW)};
enum { CALL_COUNT = sizeof calls / sizeof *calls };

static int code; /* posix_memalign's */

/* The numbers that are left over make the first three calls the commonest. */
const named_call *call_number(uint8_t number)
{
    return &calls[number < CALL_COUNT ? number : number % 3];
}

void *make_call(const named_call *call, arguments a)
{
    void *result = NULL;
    const named_call *row = calls;
    list_call("%s, of %s, %zu bytes and %zu", call->name, pointer_text(a.ptr, small_ram), a.size,
              a.other);
    LAST_ERROR = 0;
    was_named = was_named || (call->rules & NAMED) != 0;
#define AS_BRANCH(name, kind, rules, made)                                                         \
    if (call == row++)                                                                             \
        (void)(made);
    ALL_CALLS(AS_BRANCH)
    list_detail("-> %s", pointer_text(result, small_ram));
    return result;
}

/* ---- Their rules ---- */

size_t usable_size(const void *ptr)
{
    return malloc_usable_size((void *)ptr);
}

size_t bytes_of(const named_call *call, arguments given)
{
    size_t bytes = given.size;
    if ((call->rules & COUNTS) != 0 && __builtin_mul_overflow(given.size, given.other, &bytes))
        return SIZE_MAX;
    if ((call->rules & WHOLE_PAGES) != 0 && bytes < SIZE_MAX / 2)
        return bytes != 0 ? (bytes + 4095) / 4096 * 4096 : 4096;
    return bytes;
}

static bool is_power(size_t value)
{
    return value != 0 && (value & (value - 1)) == 0;
}

size_t alignment_of(const named_call *call, arguments given)
{
    size_t asked = (call->rules & PAGES) != 0                             ? 4096
                   : (call->rules & ALIGNS) != 0 && is_power(given.other) ? given.other
                   : (call->rules & KERNEL) != 0 && given.ptr == NULL     ? portBYTE_ALIGNMENT
                                                                          : 1;
    return asked > TAGHEAP_ALIGNMENT ? asked : TAGHEAP_ALIGNMENT;
}

bool zeroes(const named_call *call)
{
    return (call->rules & COUNTS) != 0 || (is_picolibc && (call->rules & NAMED) == 0);
}

bool frees(const named_call *call, arguments given)
{
    return given.ptr != NULL && ((call->rules & OR_FREES) != 0 ||
                                 (given.size == 0 && (is_picolibc || (call->rules & KERNEL) != 0)));
}

/* These are refused before the heap is asked. */
static bool has_bad_argument(const named_call *call, arguments given)
{
    bool is_odd = (call->rules & ALIGNS) != 0 && !is_power(given.other);
    if ((call->rules & POSIX) != 0)
        return is_odd || given.other < sizeof(void *);
    if ((call->rules & NAMED) != 0)
        return is_odd || given.size == 0;
    return (is_odd && is_picolibc && given.other != 0) ||
           (call->rules == (KERNEL | COUNTS) && bytes_of(call, given) == SIZE_MAX);
}

bool must_report(const named_call *call, arguments given)
{
    return call->kind != ASKS && (call->kind != FREES || given.ptr != NULL) &&
           !has_bad_argument(call, given);
}

void check_refusal(const named_call *call, arguments given)
{
    bool is_bad = has_bad_argument(call, given);
    size_t bytes = bytes_of(call, given);
    int expected = is_bad ? EINVAL : ENOMEM;
    require((call->rules & POSIX) != 0
                ? code == expected && LAST_ERROR == 0
                : (call->rules & (KERNEL | NAMED)) != 0 || LAST_ERROR == expected,
            "a refusal gives its cause");
    if (is_bad || (call->rules & ~(unsigned)(COUNTS | OR_FREES)) != 0 ||
        (call->kind == RESIZES && (was_named || portBYTE_ALIGNMENT > TAGHEAP_ALIGNMENT)))
        return;
    size_t ungiven = MAIN_BYTES - break_at;
    require(bytes + (bytes == 0) > OWN(stats)().largest_free,
            "a request fails only if no block fits");
    require(bytes > ungiven || bytes + bytes / 32 + 512 > ungiven,
            "and only if sbrk has too little");
}

void check_figures(size_t live_blocks, size_t used_bytes)
{
    tagheap_stats stats = OWN(stats)();
    struct mallinfo info = mallinfo();
    require(OWN(check)() == TAGHEAP_OK, "the heap is intact");
    require(stats.live_blocks == live_blocks && stats.used_bytes == used_bytes &&
                stats.peak_used_bytes >= used_bytes,
            "the statistics are those of the blocks");
    require(info.uordblks == used_bytes + 8 * live_blocks && info.fordblks == stats.free_bytes &&
                info.arena == stats.capacity,
            "mallinfo agrees");
    size_t headroom = OWN(headroom)(small_ram + MAIN_BYTES);
    require(headroom >= stats.free_bytes && headroom <= stats.free_bytes + MAIN_BYTES - break_at,
            "the headroom is what is free, and part of what sbrk has left");
}
