/* AddressSanitizer's hooks, or nothing in a build without it. */
#ifndef FUZZ_SANITIZER_H
#define FUZZ_SANITIZER_H

#include "region/poison.h"

#ifdef UNDER_ASAN
#include <sanitizer/asan_interface.h>
#define FORBID(start, bytes) __asan_poison_memory_region(start, bytes)
#define PERMIT(start, bytes) __asan_unpoison_memory_region(start, bytes)
#define IS_FORBIDDEN(start, bytes) (__asan_region_is_poisoned(start, bytes) != NULL)
#define ON_SANITIZER_DEATH(callback) __sanitizer_set_death_callback(callback)
#define READS_FORBIDDEN __attribute__((no_sanitize_address))
#else
#define FORBID(start, bytes) ((void)(start), (void)(bytes))
#define PERMIT(start, bytes) ((void)(start), (void)(bytes))
#define IS_FORBIDDEN(start, bytes) ((void)(start), (void)(bytes), false)
#define ON_SANITIZER_DEATH(callback) ((void)(callback))
#define READS_FORBIDDEN
#endif

#endif
