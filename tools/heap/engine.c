/* Compiled once for each -DENGINE_ALIGNMENT, with a private copy of the library. */
#undef TAGHEAP_ALIGNMENT
#define TAGHEAP_ALIGNMENT ENGINE_ALIGNMENT
#define PASTE(name, alignment) name##_##alignment
#define SUFFIXED(name, alignment) PASTE(name, alignment)
#define TAGHEAP_EMBEDDED
#define PUBLIC static __attribute__((unused))
#define OWN_SECTION

#include "engine.h"
#include "tagheap.c" // NOLINT(bugprone-suspicious-include)

#include "margin.h"

const engine SUFFIXED(engine, ENGINE_ALIGNMENT) = {
    .alignment = ENGINE_ALIGNMENT,
    .init = tagheap_init_growable,
    .aligned_alloc = tagheap_aligned_alloc,
    .realloc = tagheap_realloc,
    .free = tagheap_free,
    .usable_size = tagheap_usable_size,
    .get_stats = tagheap_get_stats,
    .next_block = tagheap_next_block,
    .check = tagheap_check,
    .describe = describe,
    .class_of = class_of,
    .class_start = class_start,
    .margin_before = margin_before,
    .margin_after = margin_after,
};
