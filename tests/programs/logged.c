/* A few calls of each kind, for other tools to log. At most 5,230 requested bytes are live. */
#include <malloc.h>
#include <mcheck.h>
#include <stdint.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    (void)argv;
    mtrace();
    char *moving = realloc(NULL, 100);
    char *pin = calloc(10, 3);
    char *moved = realloc(moving, 5000);
    void *aligned = memalign(256, 200);
    void *refused = malloc(PTRDIFF_MAX - (size_t)argc);
    free(refused);
    free(aligned);
    if (posix_memalign(&aligned, 64, 50) != 0)
        abort();
    free(aligned);
    free(pin);
    free(realloc(moved, 0)); // NOLINT(*.UnixAPI)
    return 0;
}
