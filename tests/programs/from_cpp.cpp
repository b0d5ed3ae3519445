#include <cstddef>

#include <tagheap.h>

static_assert(TAGHEAP_ALIGNMENT >= alignof(std::max_align_t), "fit for any object");

int main()
{
    static unsigned char region[4096];
    tagheap heap{};
    tagheap_init(&heap, region, sizeof region, TAGHEAP_BEST_FIT);
    void *data = tagheap_alloc(&heap, 100);
    return data != nullptr && tagheap_free(&heap, data) == TAGHEAP_OK ? 0 : 1;
}
