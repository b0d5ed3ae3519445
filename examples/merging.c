/* Frees two neighbours, the lower one first, and asks the checker whether they were merged. */
#include <stdio.h>
#include <tagheap.h>

int main(void)
{
    static unsigned char region[4096];
    tagheap heap;
    tagheap_init(&heap, region, sizeof region, TAGHEAP_FIRST_FIT);
    void *lower = tagheap_alloc(&heap, 100);
    void *upper = tagheap_alloc(&heap, 100);
    tagheap_free(&heap, lower);
    tagheap_free(&heap, upper);
    puts(tagheap_status_text(tagheap_check(&heap, NULL)));
    return 0;
}
