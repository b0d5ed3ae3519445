/* Gives the port's malloc family other names, so that it does not replace the fuzzer's own. */
#ifndef FUZZ_PORTS_MALLOC_NAMES_H
#define FUZZ_PORTS_MALLOC_NAMES_H

#include <malloc.h>
#include <reent.h>
#include <stdlib.h>

#define malloc(...) port_malloc(__VA_ARGS__)
#define calloc(...) port_calloc(__VA_ARGS__)
#define realloc(...) port_realloc(__VA_ARGS__)
#define free(...) port_free(__VA_ARGS__)
#define cfree(...) port_cfree(__VA_ARGS__)
#define memalign(...) port_memalign(__VA_ARGS__)
#define aligned_alloc(...) port_aligned_alloc(__VA_ARGS__)
#define posix_memalign(...) port_posix_memalign(__VA_ARGS__)
#define valloc(...) port_valloc(__VA_ARGS__)
#define pvalloc(...) port_pvalloc(__VA_ARGS__)
#define malloc_usable_size(...) port_malloc_usable_size(__VA_ARGS__)
#define mallinfo(...) port_mallinfo(__VA_ARGS__)
#define mallopt(...) port_mallopt(__VA_ARGS__)
#define malloc_trim(...) port_malloc_trim(__VA_ARGS__)
#define reallocf(...) port_reallocf(__VA_ARGS__)
#define sbrk(...) port_sbrk(__VA_ARGS__)

void *port_malloc(size_t size), *port_calloc(size_t count, size_t size);
void *port_memalign(size_t alignment, size_t size), *port_realloc(void *ptr, size_t size);
void *port_reallocf(void *ptr, size_t size), *port_aligned_alloc(size_t alignment, size_t size);
void *port_valloc(size_t size), *port_pvalloc(size_t size);
void port_free(void *ptr), port_cfree(void *ptr);
int port_posix_memalign(void **result, size_t alignment, size_t size);
int port_mallopt(int name, int value), port_malloc_trim(size_t padding);
size_t port_malloc_usable_size(void *ptr);
struct mallinfo port_mallinfo(void);

/* As after a reset. */
void restart_port(void);

#endif
