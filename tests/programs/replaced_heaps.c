/* Built with AddressSanitizer. A correct program that makes heaps on memory where others were. */
#include <sanitizer/asan_interface.h>
#include <string.h>

#include "tagheap.h"

static _Alignas(16) char memory[16384];

static bool is_open(const char *start, size_t size)
{
    return __asan_region_is_poisoned((void *)start, size) == NULL;
}

static bool smaller_heap_leaves_none(size_t start, bool same_handle)
{
    tagheap handles[2];
    tagheap_init_growable(&handles[0], memory, 8192, sizeof memory, TAGHEAP_FIRST_FIT);
    tagheap_grow(&handles[0], sizeof memory);
    tagheap_alloc(&handles[0], 100);
    tagheap *small = &handles[same_handle ? 0 : 1];
    tagheap_init(small, memory + start, 2048, TAGHEAP_FIRST_FIT);
    bool clean = is_open(memory, start) && is_open(memory + start + 2048, 1024);
    tagheap_unpoison(small);
    return clean && is_open(memory, sizeof memory);
}

static bool other_heaps_keep_theirs(void)
{
    tagheap outer, beside, inner;
    tagheap_init(&outer, memory, 8192, TAGHEAP_FIRST_FIT);
    char *block = tagheap_alloc(&outer, 4096);
    for (size_t size = 4096; size >= 1024; size /= 2) {
        tagheap_init(&beside, memory + 8192, size, TAGHEAP_FIRST_FIT);
        tagheap_init(&inner, block, size, TAGHEAP_FIRST_FIT);
    }
    return is_open(block + 1024, 3072) && !is_open(block + 4096, 1) && !is_open(block + 6000, 1);
}

int main(void)
{
    return !(smaller_heap_leaves_none(0, true) && smaller_heap_leaves_none(0, false) &&
             smaller_heap_leaves_none(4096, false) && other_heaps_keep_theirs());
}
