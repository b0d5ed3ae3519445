#include <sys/mman.h>
#include <unistd.h>

#include "test.h"

void open_region(uint8_t *region, size_t open)
{
    size_t lead = (uintptr_t)region % (size_t)getpagesize();
    CHECK(mprotect(region - lead, lead + open, PROT_READ | PROT_WRITE) == 0);
}

void close_region(uint8_t *pages, size_t size)
{
    CHECK(mprotect(pages, size, PROT_NONE) == 0);
}

uint8_t *guarded_region(size_t size, size_t open)
{
    size_t page = (size_t)getpagesize();
    size_t pages = (size + page - 1) / page * page;
    uint8_t *space =
        mmap(NULL, pages + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    CHECK(space != MAP_FAILED);
    uint8_t *region = space + page + pages - size;
    open_region(region, open);
    return region;
}

tagheap *fresh_heap(size_t size, tagheap_policy policy)
{
    static tagheap heap;
    CHECK(tagheap_init(&heap, guarded_region(size, size), size, policy) == TAGHEAP_OK);
    return &heap;
}

uint8_t *filled(tagheap *heap, size_t size, int byte)
{
    uint8_t *data = tagheap_alloc(heap, size);
    CHECK(data != NULL);
    return memset(data, byte, size);
}

bool holds_only(const void *data, size_t size, int byte)
{
    for (size_t i = 0; i < size; i++)
        if (((const uint8_t *)data)[i] != byte)
            return false;
    return true;
}
