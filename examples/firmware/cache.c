/* Gives up a cache when memory runs out. Build with -DTAGHEAP_HEAP_BYTES=4096. */
#include <stdio.h>
#include <stdlib.h>

#include "tagheap_port.h"

static void *volatile cache, *volatile message;

bool tagheap_libc_out_of_memory(size_t size, size_t alignment)
{
    printf("no room for %u bytes at alignment %u\n", (unsigned)size, (unsigned)alignment);
    bool had_a_cache = cache != NULL;
    free(cache);
    cache = NULL;
    return had_a_cache; /* true asks for another try */
}

int main(void)
{
    cache = malloc(3000);
    message = malloc(2000);
    return message == NULL;
}
