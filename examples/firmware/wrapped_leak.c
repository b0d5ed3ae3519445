/* A leak behind two wrappers, among blocks that are meant to live long. Build with -DTAGHEAP_DEBUG,
 * -DTAGHEAP_DEBUG_FRAMES=3 and -funwind-tables. */
#include <stdlib.h>

#include "tagheap_port.h"

void *volatile settings, *volatile request;
volatile unsigned allocations, mark;

static __attribute__((noinline)) void *checked_alloc(size_t size)
{
    void *block = malloc(size);
    if (block == NULL)
        abort();
    return block;
}

static __attribute__((noinline)) void *counted_alloc(size_t size)
{
    void *block = checked_alloc(size);
    allocations++;
    return block;
}

static __attribute__((noinline)) void handle_request(void)
{
    request = counted_alloc(40); /* the bug: the last one is never freed */
}

__attribute__((noinline)) void idle(void)
{
    __asm__ volatile("");
}

int main(void)
{
    settings = counted_alloc(500);
    mark = tagheap_libc_mark();
    for (int i = 0; i < 3; i++)
        handle_request();
    idle();
    return 0;
}
