/* Small callers of the model, each an entry point for Eva. A right_ one gets no alarm. A wrong_ one
 * gets one, on its line marked ALARM. Those that end in _apart need Eva to keep cases apart, as
 * `make analyse` does, and the others hold under plain `frama-c -eva` too. */
#include <stdlib.h>
#include <string.h>
#include <tagheap.h>

static unsigned char region[4096], other_region[1024];
static tagheap heap, other;
static volatile char sink;
static volatile int unknown;

static void start(void)
{
    tagheap_init(&heap, region, sizeof region, TAGHEAP_FIRST_FIT);
    tagheap_init(&other, other_region, sizeof other_region, TAGHEAP_BEST_FIT);
}

static char *first_block(size_t size)
{
    start();
    char *block = tagheap_alloc(&heap, size);
    if (block == NULL)
        exit(0);
    return block;
}

#ifndef USES_SLACK

void right_list(void)
{
    struct node {
        int key;
        struct node *next;
    } *last = (struct node *)first_block(sizeof *last),
      *first = tagheap_alloc(&heap, sizeof *first);
    *last = (struct node){1, NULL};
    if (first == NULL)
        return;
    *first = (struct node){2, last};
    //@ assert first->next->key == 1;
    tagheap_status status = tagheap_free(&heap, first->next);
    //@ assert status == TAGHEAP_OK;
    (void)status;
    tagheap_free(&heap, first);
}

void right_on_any_heap(tagheap *any)
{
    char *p = tagheap_alloc(any, 100);
    if (p != NULL)
        p[99] = 1;
    tagheap_free(any, p);
}

void right_calloc(void)
{
    start();
    int *zeros = tagheap_calloc(&heap, 3, sizeof *zeros);
    //@ assert zeros == \null || zeros[2] == 0;
    tagheap_free(&heap, zeros);
}

void right_growing(void)
{
    char *p = first_block(10);
    p[9] = 7;
    p = tagheap_realloc(&heap, p, 100);
    if (p == NULL)
        return;
    //@ assert p[9] == 7;
    p[99] = 1;
    tagheap_free(&heap, p);
}

void right_shrinking_unchecked(void)
{
    char *p = tagheap_realloc(&heap, first_block(100), 10);
    p[9] = 1;
    p = tagheap_realloc(&heap, p, 0);
    //@ assert p != \null;
    tagheap_free(&heap, p);
}

void right_two_heaps(void)
{
    char *p = first_block(10);
    char *q = tagheap_aligned_alloc(&other, 64, 10);
    tagheap_free(&other, q);
    tagheap_free(&heap, p);
}

void right_asking_of_a_foreign_pointer(void)
{
    char local = 0;
    start();
    if (tagheap_check_pointer(&heap, &local) == TAGHEAP_OK)
        tagheap_free(&heap, &local);
}

void right_status_text(void)
{
    char text[3];
    memcpy(text, tagheap_status_text(tagheap_free(&heap, first_block(1))), sizeof text);
}

void right_keeping_the_block_on_failure_apart(void)
{
    char *p = first_block(10);
    char *larger = tagheap_realloc(&heap, p, 100);
    if (larger != NULL)
        p = larger;
    p[9] = 1;
    tagheap_free(&heap, p);
}

void right_each_size_apart(void)
{
    start();
    for (size_t size = 1; size <= 40; size++) {
        char *p = tagheap_alloc(&heap, size);
        if (p == NULL)
            continue;
        p[size - 1] = 1;
        sink = p[size - 1];
        tagheap_free(&heap, p);
    }
}

void right_any_size_apart(void)
{
    start();
    size_t size = (unsigned)unknown % 20 + 1;
    //@ split size;
    char *p = tagheap_alloc(&heap, size);
    if (p != NULL)
        memset(p, 0, size);
    tagheap_free(&heap, p);
}

void right_freeing_in_a_walk_apart(void)
{
    (void)first_block(10);
    (void)tagheap_alloc(&heap, 20);
    for (tagheap_block block = {0}; tagheap_next_block(&heap, &block);)
        if (block.live)
            tagheap_free(&heap, block.data);
}

void right_malloc_apart(void)
{
    char *p = malloc(10);
    char *larger = p != NULL ? realloc(p, 20) : NULL;
    free(larger != NULL ? larger : p);
}

void right_string_apart(void)
{
    char *copy = first_block(sizeof "name");
    strcpy(copy, "name"); // NOLINT(clang-analyzer-security.insecureAPI.strcpy)
    sink = copy[strlen(copy)];
}

void wrong_string_without_its_end(void)
{
    char *copy = first_block(strlen("name"));
    strcpy(copy, "name"); // NOLINT(clang-analyzer-security.insecureAPI.strcpy) ALARM
}

void *pvPortMalloc(size_t size);
void vPortFree(void *block);

void right_freertos_apart(void)
{
    char *p = pvPortMalloc(10);
    if (p != NULL)
        p[9] = 0;
    vPortFree(p);
}

void wrong_overrun_by_one(void)
{
    first_block(10)[10] = 0; // ALARM
}

void wrong_underrun(void)
{
    first_block(10)[-1] = 0; // ALARM
}

void wrong_overrun_after_shrinking(void)
{
    char *p = tagheap_realloc(&heap, first_block(100), 0);
    p[0] = 0; // ALARM
}

void wrong_use_after_free(void)
{
    char *p = first_block(10);
    tagheap_free(&heap, p);
    p[0] = 0; // ALARM
}

void wrong_use_after_realloc(void)
{
    char *p = first_block(10);
    if (tagheap_aligned_realloc(&heap, p, 64, 10) != NULL)
        p[0] = 0; // ALARM
}

void wrong_use_after_init(void)
{
    char *p = first_block(10);
    start();
    p[0] = 0; // ALARM
}

void wrong_double_free(void)
{
    char *p = first_block(10);
    tagheap_free(&heap, p);
    tagheap_free(&heap, p); // ALARM
}

void wrong_free_of_a_local(void)
{
    char local = 0;
    start();
    tagheap_free(&heap, &local); // ALARM
}

void wrong_free_of_an_inner_pointer(void)
{
    tagheap_free(&heap, first_block(100) + 16); // ALARM
}

void wrong_realloc_of_the_region(void)
{
    start();
    (void)tagheap_realloc(&heap, region, 10); // ALARM
}

void wrong_free_to_another_heap_apart(void)
{
    tagheap_free(&other, first_block(10)); // ALARM
}

void wrong_free_of_either_heap_apart(void)
{
    char *p = first_block(10);
    char *q = tagheap_alloc(&other, 10);
    tagheap_free(&heap, unknown ? p : q); // ALARM
}

void wrong_free_of_a_block_from_malloc_apart(void)
{
    start();
    tagheap_free(&heap, malloc(10)); // ALARM
}

void wrong_free_to_libc_apart(void)
{
    free(first_block(10));
    (void)tagheap_alloc(&heap, 10); // ALARM
}

void wrong_free_of_a_free_block_apart(void)
{
    tagheap_block block = {0};
    start();
    if (tagheap_next_block(&heap, &block))
        tagheap_free(&heap, block.data); // ALARM
}

void wrong_read_before_write(void)
{
    sink = first_block(10)[0]; // ALARM
}

void wrong_read_of_what_realloc_added(void)
{
    start();
    char *p = tagheap_realloc(&heap, tagheap_calloc(&heap, 1, 10), 100);
    if (p != NULL)
        sink = p[50]; // ALARM
}

void wrong_unchecked_alloc(void)
{
    start();
    *(char *)tagheap_alloc(&heap, 1) = 0; // ALARM
}

void wrong_unchecked_realloc(void)
{
    *(char *)tagheap_realloc(&heap, first_block(10), 100) = 0; // ALARM
}

void wrong_region_too_short(void)
{
    tagheap_init(&heap, region, sizeof region + 1, TAGHEAP_FIRST_FIT); // ALARM
}

void wrong_growth_past_the_region(void)
{
    tagheap_init_growable(&heap, region, sizeof region, 2 * sizeof region, TAGHEAP_FIRST_FIT);
    tagheap_grow(&heap, 2 * sizeof region); // ALARM
}

static void start_on_the_stack(void)
{
    char local[512];
    tagheap_init(&heap, local, sizeof local, TAGHEAP_FIRST_FIT);
}

void wrong_region_gone(void)
{
    start_on_the_stack();
    (void)tagheap_alloc(&heap, 10); // ALARM
}

void wrong_handle_never_set(void)
{
    tagheap unset;
    (void)tagheap_alloc(&unset, 10); // ALARM
}

void wrong_use_after_init_by_another_handle(void)
{
    char *p = first_block(10);
    tagheap second;
    tagheap_init(&second, region + 1000, 1000, TAGHEAP_FIRST_FIT);
    p[0] = 0; // ALARM
}

void wrong_handle_of_a_lost_region_apart(void)
{
    start();
    tagheap_init(&other, region, sizeof region, TAGHEAP_BEST_FIT);
    (void)tagheap_alloc(&heap, 10); // ALARM
}

void wrong_growth_into_another_heap(void)
{
    tagheap_init_growable(&heap, region, 1024, sizeof region, TAGHEAP_FIRST_FIT);
    tagheap_init(&other, region + 2048, 1024, TAGHEAP_FIRST_FIT);
    char *p = tagheap_alloc(&other, 10);
    tagheap_grow(&heap, sizeof region);
    if (p != NULL) // ALARM
        p[0] = 0;
}

void wrong_handle_after_its_copy_apart(void)
{
    start();
    tagheap copy = heap;
    if (tagheap_alloc(&copy, 10) != NULL)
        (void)tagheap_check(&heap, NULL); // ALARM
}

void wrong_handle_put_back_apart(void)
{
    char *p = first_block(10);
    tagheap saved = heap;
    tagheap_free(&heap, p);
    memcpy(&heap, &saved, sizeof heap);
    (void)tagheap_alloc(&heap, 10); // ALARM
}

void wrong_write_to_the_region_apart(void)
{
    char *p = first_block(10);
    region[200] = 0;
    tagheap_free(&heap, p); // ALARM
}

void right_moving_the_handle(void)
{
    char *p = first_block(10);
    tagheap moved = heap;
    tagheap_free(&moved, p);
    tagheap_free(&moved, tagheap_alloc(&moved, 10));
}

void right_handing_the_region_on(void)
{
    memset(region, 0, sizeof region);
    first_block(10)[0] = 0;
    tagheap_init(&other, region, sizeof region, TAGHEAP_BEST_FIT);
    tagheap_free(&other, tagheap_alloc(&other, 10));
}

void right_heap_in_a_block(void)
{
    char *p = first_block(512);
    tagheap_init(&other, p, 512, TAGHEAP_BEST_FIT);
    tagheap_free(&other, tagheap_alloc(&other, 10));
    tagheap_free(&heap, p);
}

void wrong_malloc_overrun(void)
{
    char *p = malloc(10);
    if (p != NULL)
        p[10] = 0; // ALARM
    free(p);
}

#else

void right_filling_the_slack(void)
{
    char *p = first_block(10);
    memset(p, 0, tagheap_usable_size(&heap, p));
    tagheap_free(&heap, p);
}

void right_slack_is_zeroed(void)
{
    start();
    char *p = tagheap_calloc(&heap, 1, 10);
    if (p != NULL)
        sink = p[tagheap_usable_size(&heap, p) - 1];
}

void right_slack_of_size_0(void)
{
    char *p = tagheap_realloc(&heap, first_block(100), 0);
    p[tagheap_usable_size(&heap, p) - 1] = 0;
}

void wrong_overrun_of_the_slack(void)
{
    char *p = first_block(10);
    p[tagheap_usable_size(&heap, p)] = 0; // ALARM
}

void wrong_to_expect_no_slack(void)
{
    char copy[10] = {0};
    copy[tagheap_usable_size(&heap, first_block(sizeof copy)) - 1] = 0; // ALARM
}

#endif
