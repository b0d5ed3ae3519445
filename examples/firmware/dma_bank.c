/* Keeps some RAM for buffers that a DMA engine can reach. Build with -DTAGHEAP_BANKS. */
#include <stdio.h>
#include <stdlib.h>

#include "tagheap_port.h"

static char dma_ram[2048];
static tagheap_bank dma = {.start = dma_ram, .size = sizeof dma_ram};

int main(void)
{
    if (tagheap_libc_add_bank(&dma, true) != TAGHEAP_OK) /* true: malloc leaves it alone */
        return 1;
    void *buffer = tagheap_libc_alloc_in(&dma, 32, 512).data;
    printf("%u bytes in use\n", (unsigned)tagheap_libc_about_bank(&dma).counters.used_bytes);
    puts(tagheap_libc_status_text(tagheap_libc_alloc_in(&dma, 32, 2000).status));
    free(buffer);
    return 0;
}
