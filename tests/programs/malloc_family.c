/* Run under the preload library. With no argument it checks the rules; an argument names a misuse. */
#undef NDEBUG
#include <assert.h>
#include <errno.h>
#include <malloc.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// NOLINTBEGIN(clang-*,bugprone-assert-side-effect): misuse is the point
#define FAILS_WITH(error, call) (errno = 0, assert((call) == NULL && errno == (error)))
#define ALIGNED_TO(alignment, ptr) assert((ptr) != NULL && (uintptr_t)(ptr) % (alignment) == 0)

static void check_rules(size_t huge)
{
    size_t page = (size_t)getpagesize();
    char *p = malloc(0);
    assert(p != NULL && p != malloc(0) && calloc(0, 0) != NULL && malloc_usable_size(NULL) == 0);
    FAILS_WITH(ENOMEM, malloc(huge));
    FAILS_WITH(ENOMEM, calloc(huge / 2 + 2, 2));
    FAILS_WITH(ENOMEM, realloc(p, huge));
    FAILS_WITH(ENOMEM, reallocarray(p, huge / 2 + 2, 2));
    FAILS_WITH(ENOMEM, pvalloc(huge));
    FAILS_WITH(EINVAL, aligned_alloc(24, 8));
    FAILS_WITH(EINVAL, memalign(huge, 8));

    errno = EDOM;
    void *q = &q;
    assert(posix_memalign(&q, 4, 8) == EINVAL && posix_memalign(&q, 64, huge) == ENOMEM && q == &q);
    assert(posix_memalign(&q, 1 << 22, 8) == 0);
    ALIGNED_TO(1 << 22, q);
    free(q);
    assert(realloc(p, 0) == NULL && errno == EDOM);

    void *aligned[] = {aligned_alloc(512, 1), memalign(384, 1), valloc(1), pvalloc(page + 1)};
    for (int i = 0; i < 4; i++)
        ALIGNED_TO(i < 2 ? 512 : page, aligned[i]);
    assert(malloc_usable_size(aligned[3]) >= 2 * page);

    p = strdup("kept");
    for (size_t size = 8; size <= (size_t)1 << 27; size *= 4)
        p = realloc(p, size);
    assert(strcmp(p, "kept") == 0);
}

int main(int argc, char **argv)
{
    char *volatile p = malloc(24);
    if (argc == 1) {
        check_rules(SIZE_MAX - (size_t)argc);
    } else if (strcmp(argv[1], "double-free") == 0) {
        free(p);
        free(p);
    } else if (strcmp(argv[1], "foreign-realloc") == 0) {
        p = realloc(argv[0], 8);
    } else if (strcmp(argv[1], "overrun") == 0) {
        memset(p, 'A', 25);
        p = malloc(1);
    } else if (strcmp(argv[1], "write-after-free") == 0) {
        free(p);
        memset(p, 'A', 8);
        p = malloc(24);
    } else if (strcmp(argv[1], "killed") == 0) {
        for (int i = 0; i < 20000; i++)
            free(malloc(777));
        _exit(0);
    }
    return 0;
}
// NOLINTEND(clang-*,bugprone-assert-side-effect)
