/* A program with a bug, to try `tagheap inspect` on: the name is longer than its buffer. */
#include <stdlib.h>
#include <string.h>

char *volatile settings, *volatile name, *volatile queue;

int main(void)
{
    static const char received[] = "a name that is much too long for it";
    settings = malloc(200);
    name = malloc(24);
    queue = malloc(100);
    if (name != NULL)
        memcpy(name, received, sizeof received);
    free(queue);
    return 0;
}
