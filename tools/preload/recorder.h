/* Records a trace, one file for each process. Blocks are known by heaps_position. Hold the lock. */
#ifndef PRELOAD_RECORDER_H
#define PRELOAD_RECORDER_H

#include <stddef.h>
#include <stdint.h>

void record_alloc(const char *prefix, uint64_t block, size_t alignment, size_t size);
void record_realloc(const char *prefix, uint64_t old, uint64_t block, size_t size);
void record_free(const char *prefix, uint64_t block);
void finish_recording(void);

#endif
