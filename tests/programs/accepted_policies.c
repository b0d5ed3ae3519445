/* Prints each policy that this build of the library accepts. */
#include <stdio.h>

#include "tagheap.h"

int main(void)
{
    static unsigned char region[4096];
    for (int policy = 0; policy <= TAGHEAP_BOUNDED_FIT; policy++) {
        tagheap heap;
        tagheap_status status = tagheap_init(&heap, region, sizeof region, (tagheap_policy)policy);
        if (status != TAGHEAP_BAD_POLICY)
            printf("%d%s\n", policy, tagheap_alloc(&heap, 100) != NULL ? "" : " does not work");
    }
    return 0;
}
