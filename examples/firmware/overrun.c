/* A program with two bugs, to try `tagheap inspect` on: a leak, and a name too long for its buffer. */
#include <stdlib.h>
#include <string.h>

char *volatile message, *volatile name;

static __attribute__((noinline)) void receive(void)
{
    message = malloc(100);
}

static __attribute__((noinline)) void set_name(const char *text)
{
    name = malloc(24);
    if (name != NULL)
        memcpy(name, text, strlen(text) + 1);
}

int main(void)
{
    static const char *volatile received = "a name that is much too long";
    for (int i = 0; i < 3; i++)
        receive();
    set_name(received);
    free(name);
    return 0;
}
