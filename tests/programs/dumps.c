/* Writes a region to standard output, after the mistake that its argument names. */
#include <stdio.h>
#include <string.h>

#include "tagheap.h"

int main(int argc, char **argv)
{
    static _Alignas(16) unsigned char ram[4100];
    const char *mistake = argc > 1 ? argv[1] : "";
    tagheap heap;
    tagheap_init(&heap, ram + 4, 4096, TAGHEAP_BOUNDED_FIT);
    char *blocks[5];
    for (int i = 0; i < 5; i++)
        blocks[i] = i == 0 || strcmp(mistake, "few-blocks") != 0 ? tagheap_alloc(&heap, 104) : NULL;
    tagheap_free(&heap, blocks[3]);
    if (strcmp(mistake, "overrun") == 0)
        memset(blocks[1], 'x', 130);
    if (strcmp(mistake, "after-free") == 0)
        memset(blocks[3], 'x', 8);
    if (strcmp(mistake, "runaway") == 0)
        memset(blocks[4], 'x', (size_t)((char *)ram + sizeof ram - blocks[4]));
    if (strcmp(mistake, "few-blocks") == 0)
        memset(blocks[0], 'x', 130);
    if (strcmp(mistake, "first-header") == 0)
        memset(blocks[0] - 4, 'x', 300);
    if (strcmp(mistake, "underrun") == 0)
        memset(blocks[2] - 4, 'x', 4);
    if (strcmp(mistake, "deep-underrun") == 0)
        memset(blocks[2] - 6, 'x', 6);
    while (strcmp(mistake, "full") == 0 && tagheap_alloc(&heap, 1) != NULL) {}
    if (strstr(mistake, "handle") != NULL) {
        memset(blocks[3], 'x', strcmp(mistake, "handle") == 0 ? 8 : 0);
        tagheap_free(&heap, blocks[2]);
        return fwrite(ram + 4, 1, 4096, stdout) + fwrite(&heap, sizeof heap, 1, stdout) != 4097;
    }
    /* As 1.0.0 leaves them: no back link in a list's first block. */
    if (strcmp(mistake, "1.0.0") == 0) {
        memset(blocks[3], 0, 4);
        memset(blocks[4] + 112, 0, 4);
    }
    return fwrite(ram + 4, 1, 4096, stdout) != 4096;
}
