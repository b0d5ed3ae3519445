/* malloc beside a project's own _sbrk, whose limits a script in vendors/ sets. -DCASE names a case. */
#include <errno.h>
#include <malloc.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "check.h"

// NOLINTBEGIN(clang-analyzer-*)
extern char break_start[], break_limit[];
static char *now = break_start, *limit = break_limit;
static char second_ram[20000];
static bool has_second_ram;
static unsigned moves;

void *_sbrk(ptrdiff_t more)
{
    if (more > limit - now && has_second_ram && more <= (ptrdiff_t)sizeof second_ram) {
        has_second_ram = false;
        now = second_ram;
        limit = second_ram + sizeof second_ram;
    }
    if (more > limit - now)
        return (void *)-1; // NOLINT(*-no-int-to-ptr)
    moves += more != 0;
    now += more;
    return now - more;
}

static char *filled(char *buffer, size_t size)
{
    CHECK(buffer != NULL && (uintptr_t)buffer != UINTPTR_MAX);
    return memset(buffer, (char)size, size);
}

static bool is_kept(const char *buffer, size_t size)
{
    return buffer[0] == (char)size && memcmp(buffer, buffer + 1, size - 1) == 0;
}

/* Returns the bytes that small blocks took, with their tags. */
static size_t exhaust(void)
{
    size_t bytes = 0;
    errno = 0;
    while (malloc(8) != NULL)
        bytes += 16;
    CHECK(errno == ENOMEM);
    return bytes;
}

void unused_ram_is_left_to_the_stack(void)
{
    char *first = filled(malloc(100), 100);
    CHECK(first > break_start && first < now && now - break_start < 2048);
    volatile char frame[6000];
    for (size_t i = 0; i < sizeof frame; i++)
        frame[i] = 'x';
    free(filled(malloc(20000), 20000));
    CHECK(is_kept(first, 100));
    free(first);
}

void the_program_moves_the_break_again_and_again(void)
{
    enum { ROUNDS = 60 };
    char *blocks[ROUNDS], *buffers[ROUNDS];
    for (size_t i = 0; i < ROUNDS; i++) {
        blocks[i] = filled(malloc(400 + i), 400 + i);
        buffers[i] = filled(_sbrk((ptrdiff_t)(3 + i)), 3 + i);
        CHECK((uintptr_t)blocks[i] % 8 == 0);
    }
    blocks[0] = realloc(blocks[0], 9000);
    for (size_t i = 0; i < ROUNDS; i++) {
        CHECK(is_kept(blocks[i], 400 + i) && is_kept(buffers[i], 3 + i));
        free(blocks[i]);
    }
    struct mallinfo info = mallinfo();
    CHECK(info.ordblks > 3 && info.uordblks < info.arena / 5);
}

void a_refusal_loses_nothing(void)
{
    free(malloc(1));
    char *before = now;
    size_t room = (size_t)(limit - now);
    CHECK(malloc(room + 2000) == NULL && errno == ENOMEM && now == before);
    CHECK(malloc(SIZE_MAX / 2) == NULL && memalign(1u << 30, 8) == NULL && now == before);
    free(filled(malloc(room - room / 64), room - room / 64));
}

void the_last_bytes_are_usable_after_few_steps(void)
{
    size_t room = (size_t)(limit - now);
    size_t taken = exhaust();
    /* A step may end with 8 bytes that are too few for a block. */
    CHECK(taken + 8 * moves > room - room / 64 - 400 && limit - now < 32 && moves < 300);
}

void the_last_block_grows_where_it_is(void)
{
    size_t room = (size_t)(limit - now);
    char *block = filled(malloc(100), 100);
    for (size_t size = 1000; size < room - room / 64 - 400; size += 1000)
        CHECK(realloc(block, size) == block);
    CHECK(is_kept(block, 100));
}

void the_break_jumps_to_a_second_ram(void)
{
    limit = now + 5000;
    has_second_ram = true;
    char *first = filled(malloc(3000), 3000);
    char *second = filled(memalign(256, 15000), 15000);
    CHECK(second > second_ram && second < limit && (uintptr_t)second % 256 == 0);
    CHECK(is_kept(first, 3000));
    free(first);
    free(second);
    CHECK(exhaust() > 22000);
}
// NOLINTEND(clang-analyzer-*)

int main(void)
{
    CASE();
    return 0;
}
