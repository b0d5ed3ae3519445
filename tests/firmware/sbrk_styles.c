/* malloc over each style of sbrk that projects have. -DCASE names a case. */
#include <malloc.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "check.h"
#include "tagheap_port.h"

// NOLINTBEGIN(clang-analyzer-*,*-no-int-to-ptr)
enum { RAM = 40000, SECOND_RAM = 12000, PAINT = 0x6b };
#define REFUSED ((void *)-1)

static _Alignas(4096) char first_ram[RAM], second_ram[SECOND_RAM];
static char *now = first_ram, *limit = first_ram + RAM;
static void *(*style)(ptrdiff_t more);
static unsigned moves;

void *_sbrk(ptrdiff_t more)
{
    moves += more > 0;
    return style(more);
}

static void *plain(ptrdiff_t more)
{
    if (more > limit - now)
        return REFUSED;
    now += more;
    return now - more;
}

/* Returns the bytes that blocks of `size` took, with their tags. */
static size_t fill(size_t size)
{
    size_t bytes = 0;
    for (char *block; (block = malloc(size)) != NULL; bytes += size + 8)
        memset(block, 1, size);
    CHECK(tagheap_libc_check() == TAGHEAP_OK);
    return bytes;
}

static void *clamping(ptrdiff_t more)
{
    return plain(more < limit - now ? more : limit - now);
}

void it_gives_what_is_left(void)
{
    style = clamping;
    limit -= 5003;
    memset(limit, PAINT, 5003);
    CHECK(malloc(RAM) == NULL && fill(504) > 33500);
    CHECK(limit[0] == PAINT && memcmp(limit, limit + 1, 5002) == 0);
}

static void *in_small_pieces(ptrdiff_t more)
{
    return plain(more < 1000 ? more : 1000);
}

void it_gives_a_little_at_a_time(void)
{
    style = in_small_pieces;
    CHECK(malloc(30000) != NULL);
}

static void *fatal(ptrdiff_t more)
{
    CHECK(more <= limit - now);
    return plain(more);
}

void a_refusal_halts_the_device(void)
{
    style = fatal;
    for (int i = 0; i < 74; i++) /* 95% of the RAM */
        CHECK(malloc(504) != NULL);
}

static void * final(ptrdiff_t more)
{
    if (more > limit - now && limit == first_ram + RAM) {
        now = second_ram;
        limit = second_ram + SECOND_RAM;
    }
    return plain(more);
}

void a_refusal_moves_it_to_another_ram_for_good(void)
{
    style = final;
    CHECK(fill(200) > (RAM + SECOND_RAM) / 100 * 94);
}

static void *rounding(ptrdiff_t more)
{
    return plain((more + 255) / 256 * 256);
}

void it_rounds_each_amount_up(void)
{
    style = rounding;
    CHECK(fill(16) > RAM / 100 * 90);
}

/* It keeps a word of its own before each piece. */
static void *fencing(ptrdiff_t more)
{
    char *fence = more != 0 ? plain(more + 8) : REFUSED;
    return fence == REFUSED ? (more != 0 ? REFUSED : now) : (char *)memset(fence, PAINT, 8) + 8;
}

void no_piece_adjoins_the_last(void)
{
    style = fencing;
    CHECK(malloc(9000) != NULL && malloc(9000) != NULL && fill(16) > 12000);
}

static void *never_for_0(ptrdiff_t more)
{
    void *start = more > 0 ? plain(more) : NULL;
    return start != REFUSED ? start : NULL;
}

void it_cannot_be_read_and_refuses_with_null(void)
{
    style = never_for_0;
    CHECK(fill(16) > RAM / 100 * 95);
}

void it_has_no_limit_at_all(void)
{
    extern char _end[];
    char here;
    style = plain;
    now = _end;
    limit = now + 0x10000000;
    CHECK(malloc(0x100000) == NULL && now <= _end + TAGHEAP_MIN_REGION);
    CHECK(fill(1000) > 50000 && now + 512 < &here);
}

static void *spilling(ptrdiff_t more)
{
    if (more > limit - now) {
        now = (char *)0x20200000;
        limit = now + 0x100000;
    }
    return plain(more);
}

void it_has_more_above_the_stack(void)
{
    style = spilling;
    CHECK(malloc(10) != NULL && malloc(500000) != NULL);
}

void the_break_stays_near_the_blocks_and_moves_seldom(void)
{
    style = plain;
    for (char *block; (block = malloc(16)) != NULL && now < limit - 1000;)
        CHECK(now - block < (block - first_ram) / 25 + 80);
    CHECK(moves < 300);
}

void the_first_request_gets_what_a_later_one_would(void)
{
    style = plain;
    limit = now + 512;
    CHECK(malloc(200) != NULL);
}

void the_headroom_can_be_had_and_little_more(void)
{
    style = plain;
    size_t at_first = tagheap_libc_headroom(limit);
    CHECK(at_first > RAM - RAM / 64 - 600 && now == first_ram && tagheap_libc_headroom(NULL) == 0);
    CHECK(malloc(10000) != NULL);
    size_t left = tagheap_libc_headroom(limit);
    CHECK(malloc(left + 64) == NULL && malloc(left) != NULL && tagheap_libc_headroom(limit) < 64);
    CHECK(tagheap_libc_stats().failed_requests == 1);
}
// NOLINTEND(clang-analyzer-*,*-no-int-to-ptr)

int main(void)
{
    CASE();
    return 0;
}
