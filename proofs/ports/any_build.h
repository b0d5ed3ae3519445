/* The ports' shared code is proved in the build that has the most of it, with every option unknown.
 * No platform is loaded, only the contracts that each must keep. */
// clang-format off
#include "unknown_options.h"
#define TAGHEAP_EMBEDDED
#define TAGHEAP_MAY_GROW
#define TAGHEAP_FOR_FREERTOS
#define TAGHEAP_FREERTOS_MALLOC
#define TAGHEAP_FREERTOS_MAX_REGIONS 0x10000
#define TAGHEAP_DEBUG_FRAMES 16
#define __NEWLIB__ 1
#define TAGHEAP_PLATFORM_PLATFORM_H
#include "../../ports/base/config.h"
#include "../../ports/base/names.h"
#include <malloc.h>

/* A wrapper is taken to keep the contract of the function that it wraps. */
#define __wrap_malloc malloc
#define __wrap_free free
#define __wrap_realloc realloc
#define __wrap__malloc_r _malloc_r
#define __wrap__free_r _free_r
#define __wrap__calloc_r _calloc_r
#define __wrap__realloc_r _realloc_r
#define __wrap__memalign_r _memalign_r
#define __wrap__malloc_usable_size_r _malloc_usable_size_r
#define __wrap__mallinfo_r _mallinfo_r

/* Frama-C does not know this built-in, which only trusted functions call. */
void __atomic_signal_fence(int order);
