/* libtagheap-preload.so: the malloc family over growable heaps. THIS LAYER IS NOT PROVED.
 * These take the lock, leave errno alone, and abort on a bad pointer or a damaged heap. */
#ifndef PRELOAD_CALLS_H
#define PRELOAD_CALLS_H

#include <stddef.h>

void *heap_allocate(size_t alignment, size_t size);
void *heap_resize(void *ptr, size_t size);
void heap_release(void *ptr);
size_t heap_usable_size(void *ptr);

#endif
