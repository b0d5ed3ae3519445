/* Compiled once for each -DENGINE_ALIGNMENT, with the library's names made distinct. */
#undef TAGHEAP_ALIGNMENT
#define TAGHEAP_ALIGNMENT ENGINE_ALIGNMENT
#define PASTE(name, alignment) name##_##alignment
#define SUFFIXED(name, alignment) PASTE(name, alignment)

#define tagheap_init SUFFIXED(init, ENGINE_ALIGNMENT)
#define tagheap_init_growable SUFFIXED(init_growable, ENGINE_ALIGNMENT)
#define tagheap_health SUFFIXED(health, ENGINE_ALIGNMENT)
#define tagheap_grow SUFFIXED(grow, ENGINE_ALIGNMENT)
#define tagheap_alloc SUFFIXED(alloc, ENGINE_ALIGNMENT)
#define tagheap_calloc SUFFIXED(calloc, ENGINE_ALIGNMENT)
#define tagheap_aligned_alloc SUFFIXED(aligned_alloc, ENGINE_ALIGNMENT)
#define tagheap_realloc SUFFIXED(realloc, ENGINE_ALIGNMENT)
#define tagheap_aligned_realloc SUFFIXED(aligned_realloc, ENGINE_ALIGNMENT)
#define tagheap_get_counters SUFFIXED(get_counters, ENGINE_ALIGNMENT)
#define tagheap_reset_peaks SUFFIXED(reset_peaks, ENGINE_ALIGNMENT)
#define tagheap_free SUFFIXED(free, ENGINE_ALIGNMENT)
#define tagheap_check_pointer SUFFIXED(check_pointer, ENGINE_ALIGNMENT)
#define tagheap_usable_size SUFFIXED(usable_size, ENGINE_ALIGNMENT)
#define tagheap_get_stats SUFFIXED(get_stats, ENGINE_ALIGNMENT)
#define tagheap_next_block SUFFIXED(next_block, ENGINE_ALIGNMENT)
#define tagheap_check SUFFIXED(check, ENGINE_ALIGNMENT)
#define tagheap_status_text SUFFIXED(status_text, ENGINE_ALIGNMENT)
#define tagheap_unpoison SUFFIXED(unpoison, ENGINE_ALIGNMENT)

#include "engine.h"
#include "tagheap.c" // NOLINT(bugprone-suspicious-include)

#include "margin.h"

const engine SUFFIXED(engine, ENGINE_ALIGNMENT) = {
    .alignment = ENGINE_ALIGNMENT,
    .init = tagheap_init_growable,
    .aligned_alloc = tagheap_aligned_alloc,
    .realloc = tagheap_realloc,
    .free = tagheap_free,
    .get_stats = tagheap_get_stats,
    .next_block = tagheap_next_block,
    .check = tagheap_check,
    .describe = describe,
    .class_of = class_of,
    .class_start = class_start,
    .margin_before = margin_before,
    .margin_after = margin_after,
};
