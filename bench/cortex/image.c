/* With the library, a firmware image that holds init, alloc and free and nothing else. */
#include "tagheap.h"

/* At the start of the image, where count.c looks for it. */
__attribute__((section(".entry_points"), used)) static const struct {
    tagheap_status (*init)(tagheap *, void *, size_t, tagheap_policy);
    void *(*alloc)(tagheap *, size_t);
    tagheap_status (*free)(tagheap *, void *);
} entry_points = {tagheap_init, tagheap_alloc, tagheap_free};

void *memset(void *bytes, int value, size_t count);

void *memset(void *bytes, int value, size_t count)
{
    for (volatile unsigned char *at = bytes; count != 0; count--)
        *at++ = (unsigned char)value;
    return bytes;
}
