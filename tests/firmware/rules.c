/* The rules of the malloc family. The library's own allocator must pass too, but for the part under
 * ON_TAGHEAP, so these are each library's rules and not only ours. */
#define _GNU_SOURCE 1
#include <errno.h>
#include <malloc.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(claim) ((claim) ? (void)0 : (printf("not true at line %d\n", __LINE__), exit(1)))

// NOLINTBEGIN(clang-*)
static volatile size_t huge = SIZE_MAX - 64;
static int locks, depth;

#ifdef __PICOLIBC__
#include <sys/lock.h>
/* One member of the library holds all of these, so replacing two is done by --wrap. */
void __wrap___retarget_lock_acquire_recursive(_LOCK_T lock)
{
    locks += lock == &__lock___libc_recursive_mutex;
    depth++;
}

void __wrap___retarget_lock_release_recursive(_LOCK_T lock)
{
    (void)lock;
    depth--;
}
#else
void __malloc_lock(struct _reent *caller)
{
    locks += caller != NULL;
    depth++;
}

void __malloc_unlock(struct _reent *caller)
{
    (void)caller;
    depth--;
}
#endif

static void check_common_rules(void)
{
    char *first = malloc(0);
    char *second = malloc(0);
    CHECK(first != NULL && second != NULL && first != second && locks >= 2);
    printf("realloc to 0 %s\n", realloc(first, 0) == NULL ? "frees" : "keeps");
    free(memset(malloc(200), 1, 200));
    printf("malloc %s\n", ((volatile char *)malloc(200))[100] == 0 ? "zeroes" : "does not zero");
    free(memset(malloc(200), 1, 200));
    CHECK(memchr(calloc(20, 10), 1, 200) == NULL);

    char *text = strdup("kept");
    errno = 0;
    CHECK(malloc(huge) == NULL && errno == ENOMEM);
    CHECK(realloc(text, huge) == NULL && strcmp(realloc(text, 300), "kept") == 0);
    void *aligned = memalign(256, 10);
    CHECK(aligned != NULL && (uintptr_t)aligned % 256 == 0 && malloc_usable_size(aligned) >= 10);
    size_t used = mallinfo().uordblks;
    free(aligned);
    CHECK(mallinfo().uordblks < used);
}

#ifdef ON_TAGHEAP
static void check_the_rest_of_the_family(void)
{
    void *ptr = &ptr;
    errno = 0;
    CHECK(posix_memalign(&ptr, 2, 8) == EINVAL && posix_memalign(&ptr, 24, 8) == EINVAL);
    CHECK(posix_memalign(&ptr, 64, huge) == ENOMEM && ptr == &ptr && errno == 0);
    CHECK(posix_memalign(&ptr, 64, 8) == 0 && (uintptr_t)ptr % 64 == 0);
    CHECK(calloc(huge, 2) == NULL && errno == ENOMEM);
    CHECK((ptr = aligned_alloc(32, 32)) != NULL && (uintptr_t)ptr % 32 == 0);
    CHECK((ptr = valloc(1)) != NULL && (uintptr_t)ptr % 4096 == 0);
    cfree(ptr);
    CHECK(pvalloc(huge) == NULL && malloc_usable_size(NULL) == 0);
    CHECK(reallocarray(NULL, 3, 5) != NULL && malloc_trim(0) == 0);
#ifndef __PICOLIBC__
    static struct _reent other;
    CHECK(_malloc_r(&other, huge) == NULL && other._errno == ENOMEM && errno == ENOMEM);
    _free_r(&other, _realloc_r(&other, _calloc_r(&other, 2, 2), 40));
#endif
    malloc_stats();
}

static struct mallinfo fill_and_empty(void)
{
    struct mallinfo before = mallinfo();
    void **last = NULL;
    errno = 0;
    for (void **next; (next = malloc(100)) != NULL; last = next)
        *next = last;
    CHECK(errno == ENOMEM && last != NULL && mallinfo().fordblks < 104 * (before.ordblks + 1));
    while (last != NULL) {
        void **next = *last;
        free(last);
        last = next;
    }
    return mallinfo();
}

/* The heap may grow, and by a little again if the stack is shallower the second time. */
static void check_exhaustion(void)
{
    struct mallinfo before = fill_and_empty();
    struct mallinfo after = fill_and_empty();
    CHECK(after.fordblks - before.fordblks <= after.arena - before.arena);
    CHECK(after.arena < before.arena + 256 && after.uordblks == before.uordblks);
}
#endif

int main(void)
{
    puts("rules");
    check_common_rules();
#ifdef ON_TAGHEAP
    check_the_rest_of_the_family();
    check_exhaustion();
    CHECK(depth == 0);
#endif
    return 0;
}
// NOLINTEND(clang-*)
