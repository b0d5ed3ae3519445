/* Keeps data of several types in a static byte array, through reallocs that double. */
#include <stdio.h>

#include "tagheap.h"

static unsigned char region[1 << 18];

#define DOUBLE_UP(type, array)                                                                     \
    do {                                                                                           \
        (array) = tagheap_realloc(&heap, array, 2 * count * sizeof(type));                         \
        for (size_t i = count == 1 ? 0 : count; i < 2 * count; i++)                                \
            (array)[i] = (type)(i * 3 + 1);                                                        \
        for (size_t i = 0; i < 2 * count; i++)                                                     \
            sum += (double)(array)[i];                                                             \
    } while (0)

int main(void)
{
    for (int policy = 0; policy < 4; policy++) {
        tagheap heap;
        tagheap_init(&heap, region, sizeof region, (tagheap_policy)policy);
        double sum = 0;
        double *reals = NULL;
        short *shorts = NULL;
        long long *longs = NULL;
        for (size_t count = 1; count <= 1024; count *= 2) {
            DOUBLE_UP(double, reals);
            DOUBLE_UP(short, shorts);
            DOUBLE_UP(long long, longs);
            float *scratch = tagheap_alloc(&heap, 2 * sizeof *scratch);
            scratch[0] = scratch[1] = 1.5F;
            tagheap_free(&heap, scratch);
        }
        printf("%.0f %s\n", sum, tagheap_status_text(tagheap_check(&heap, NULL)));
    }
    return 0;
}
