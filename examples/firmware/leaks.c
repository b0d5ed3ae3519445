/* Finds an overrun by one byte, and the leak that follows. Build with -DTAGHEAP_DEBUG. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tagheap_port.h"

void tagheap_libc_fault(tagheap_status status, void *ptr)
{
    tagheap_block_info block = tagheap_libc_describe(ptr);
    printf("%s: %u bytes from %p\n", tagheap_libc_status_text(status), (unsigned)block.size,
           (void *)block.owner); // NOLINT(*-no-int-to-ptr)
}

static __attribute__((noinline)) char *read_name(const char *text)
{
    char *volatile name = malloc(strlen(text)); /* the bug: no room for the zero */
    return strcpy(name, text);                  // NOLINT(clang-analyzer-*)
}

int main(void)
{
    static const char *volatile input = "sensor";
    free(read_name(input));
    for (tagheap_block_info block = tagheap_libc_next_live(NULL); block.data != NULL;
         block = tagheap_libc_next_live(block.data))
        printf("leak: %u bytes from %p\n", (unsigned)block.size,
               (void *)block.owner); // NOLINT(*-no-int-to-ptr)
    return 0;
}
