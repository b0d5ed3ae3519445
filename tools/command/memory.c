#include <stdlib.h>

#include "command.h"

void *resize_or_exit(void *old, size_t count, size_t size)
{
    void *resized = reallocarray(old, count + (count == 0), size);
    if (resized == NULL) {
        perror("tagheap");
        exit(EXIT_BAD_INPUT);
    }
    return resized;
}
