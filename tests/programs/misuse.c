/* Built with AddressSanitizer. With no argument it uses a heap properly; each named misuse must die. */
#include <sanitizer/asan_interface.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tagheap.h"

static const char *misuse = "";

/* The pointer is volatile too. Clang 19 checks no access that it can prove to lie in a local array. */
static void touch_if(const char *name, volatile char *volatile byte)
{
    if (strcmp(misuse, name) == 0)
        *byte = 1;
}

static char *use(char *data, size_t size)
{
    return memset(data, 'x', size);
}

static void resize_every_way(tagheap *heap)
{
    char *before = use(tagheap_alloc(heap, 600), 600);
    char *data = use(tagheap_alloc(heap, 100), 100);
    data = use(tagheap_realloc(heap, data, 601), 601);
    touch_if("overflow-after-growing", data + 601);
    data = use(tagheap_realloc(heap, data, 597), 597);
    touch_if("overflow-after-shrinking", data + 597);
    tagheap_realloc(heap, data, 1 << 20);
    touch_if("overflow-after-failing", use(data, 597) + 597);

    char *after = use(tagheap_alloc(heap, tagheap_get_stats(heap).largest_free), 1);
    touch_if("last-footer", after + tagheap_usable_size(heap, after));
    tagheap_free(heap, before);
    char *slid = use(tagheap_realloc(heap, data, 701), 701);
    touch_if("use-after-sliding", data + 500);
    char *fence = use(tagheap_alloc(heap, 400), 400);
    tagheap_free(heap, after);
    char *moved = use(tagheap_realloc(heap, slid, 901), 901);
    touch_if("use-after-moving", slid);
    touch_if("overflow-after-moving", moved + 901);
    tagheap_free(heap, moved);
    tagheap_free(heap, fence);
}

/* Exactly the requested bytes of live blocks are open, wherever the heap has been. */
static size_t open_bytes(const tagheap *heap)
{
    tagheap_block block = {0};
    tagheap_next_block(heap, &block);
    char *start = (char *)block.data - 8;
    while (tagheap_next_block(heap, &block)) {}
    size_t count = 0;
    for (char *byte = start; byte < (char *)block.data + block.size + 16; byte++)
        count += __asan_address_is_poisoned(byte) == 0;
    return count;
}

static tagheap_status exercise(tagheap_policy policy)
{
    char region[8192];
    tagheap heap;
    tagheap_init_growable(&heap, region, 4096, sizeof region, policy);
    resize_every_way(&heap);

    char *data = use(tagheap_alloc(&heap, 13), 13);
    touch_if("overflow", data + 13);
    touch_if("header", data - 1);
    size_t usable = tagheap_usable_size(&heap, data);
    touch_if("footer", use(data, usable) + usable);
    touch_if("calloc-overflow", use(tagheap_calloc(&heap, 3, 3), 9) + 9);
    touch_if("aligned-overflow", use(tagheap_aligned_alloc(&heap, 256, 5), 5) + 5);
    char *aligned = use(tagheap_alloc(&heap, 300), 300);
    aligned = use(tagheap_aligned_realloc(&heap, aligned, 512, 33), 33);
    touch_if("aligned-realloc-overflow", aligned + 33);
    tagheap_free(&heap, aligned);
    tagheap_free(&heap, data);
    touch_if("use-after-free", data + 9);
    touch_if("reuse-overflow", use(tagheap_alloc(&heap, 10), 10) + 10);

    tagheap_grow(&heap, sizeof region);
    touch_if("grown-space", region + 6000);
    use(tagheap_alloc(&heap, 6000), 6000);
    if (open_bytes(&heap) != 9 + 5 + 10 + 6000)
        abort();
    tagheap_status status = tagheap_check(&heap, NULL);
    tagheap_unpoison(&heap);
    use(region, sizeof region);
    return status;
}

int main(int argc, char **argv)
{
    misuse = argc > 1 ? argv[1] : "";
    for (int policy = TAGHEAP_BOUNDED_FIT; policy >= 0; policy--)
        puts(tagheap_status_text(exercise((tagheap_policy)policy)));
    return 0;
}
