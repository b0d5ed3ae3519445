/* libtagheap-preload.so: the malloc family over one growable heap. THIS LAYER IS NOT PROVED. */
#ifndef PRELOAD_H
#define PRELOAD_H

#include "tagheap.h"

/* process_heap.c. These take the lock, and leave errno alone. */
void *heap_allocate(size_t alignment, size_t size, bool zeroed);
void *heap_resize(void *ptr, size_t size);
void heap_release(void *ptr);
size_t heap_usable_size(void *ptr);

/* Writes a line to standard error without allocating. */
__attribute__((format(printf, 1, 2))) void say(const char *format, ...);

/* recorder.c. Call these with the lock held; they do nothing until recorder_start. */
void recorder_start(const char *prefix, const tagheap *heap, const void *region, size_t max_size);
void recorder_prepare(void); /* before a call changes the heap */
void record_alloc(const void *ptr, size_t size);
void record_realloc(const void *old, const void *ptr, size_t size);
void record_free(const void *ptr);
void recorder_finish(void);

#endif
