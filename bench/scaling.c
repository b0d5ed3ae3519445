/* A steady churn among a given number of live blocks, for counting instructions. */
#include <stdio.h>
#include <stdlib.h>

#include "../tests/random.h"
#include "tagheap.h"

enum { ROUNDS = 100000, MAX_LIVE = 100000, BYTES_PER_BLOCK = 512 };

static uint64_t seed = 1;
static tagheap heap;
static void *blocks[MAX_LIVE];

static void replace(size_t index)
{
    tagheap_free(&heap, blocks[index]);
    blocks[index] =
        tagheap_alloc(&heap, 1 + next_random(&seed) % (next_random(&seed) % 8 == 0 ? 1024 : 128));
    if (blocks[index] == NULL)
        abort();
}

/* Only this is counted. */
__attribute__((noinline)) void churn(size_t live);
void churn(size_t live)
{
    for (int i = 0; i < ROUNDS; i++)
        replace(next_random(&seed) % live);
}

int main(int argc, char **argv)
{
    static unsigned char region[MAX_LIVE * BYTES_PER_BLOCK];
    size_t live = argc == 2 ? strtoul(argv[1], NULL, 10) : 0;
    if (live == 0 || live > MAX_LIVE) {
        fprintf(stderr, "usage: scaling LIVE_BLOCKS (at most %d)\n", MAX_LIVE);
        return 2;
    }
    tagheap_init(&heap, region, live * BYTES_PER_BLOCK + 4096, TAGHEAP_SEGREGATED_FIT);
    for (size_t i = 0; i < 5 * live; i++)
        replace(i < live ? i : next_random(&seed) % live);
    churn(live);
    printf("%d\n", 2 * ROUNDS);
    return 0;
}
