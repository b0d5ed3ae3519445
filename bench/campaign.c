/* Makes one ordinary mistake in a busy heap, carries on correctly, and counts what the allocator
 * then does wrong. docs/benchmarks.md has the method. */
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/time.h>

#include "../tests/random.h"
#include "policy_names.h"

enum { REGION = 32768, SLOTS = 160, CALLS_BEFORE = 300, CALLS_AFTER = 400, FAR = 24 };
typedef enum { HARMLESS, STOPPED, OUTSIDE, HUNG, REACHED_LIVE, OUTCOMES } outcome;

typedef struct {
    uint8_t *data;
    size_t size;
} block;

static tagheap heap;
static uint8_t *region;
static uint8_t expected[REGION]; /* what the program believes its blocks hold */
static block blocks[SLOTS];
static uint64_t seed;
static sigjmp_buf trial_over;

static size_t below(size_t limit)
{
    return next_random(&seed) / 2 % limit;
}

/* Data as programs have it: zeros, one small number, many small numbers, text or noise. */
static void write_data(uint8_t *at, size_t size)
{
    size_t style = below(5);
    size_t constant = below(64);
    for (size_t i = 0; i < size; i++) {
        size_t low = (uintptr_t)(at + i) % 4 == 0;
        size_t byte = style == 0   ? 0
                      : style == 1 ? low * constant
                      : style == 2 ? low * below(256)
                      : style == 3 ? 'a' + below(26)
                                   : below(256);
        if (at + i >= region && at + i < region + REGION)
            expected[at + i - region] = at[i] = (uint8_t)byte;
    }
}

static void expect_contents(const block *live, const uint8_t *from, size_t size)
{
    if (live->data != NULL && memcmp(live->data, expected + (from - region), size) != 0)
        siglongjmp(trial_over, REACHED_LIVE);
}

static void keep(block *slot, uint8_t *data, size_t size)
{
    if (data < region || data + size > region + REGION)
        siglongjmp(trial_over, OUTSIDE);
    for (const block *other = blocks; other != blocks + SLOTS; other++)
        if (other != slot && other->data != NULL && data < other->data + other->size &&
            other->data < data + size)
            siglongjmp(trial_over, REACHED_LIVE);
    block old = *slot;
    *slot = (block){data, size};
    if (old.data != NULL)
        expect_contents(slot, old.data, old.size < size ? old.size : size);
    write_data(data, size);
}

static void call_correctly(void)
{
    block *slot = &blocks[below(SLOTS)];
    size_t size = 1 + below(below(8) == 0 ? 1024 : 96);
    expect_contents(slot, slot->data, slot->size);
    if (slot->data != NULL && below(4) != 0) {
        tagheap_free(&heap, slot->data);
        slot->data = NULL;
        return;
    }
    uint8_t *data = tagheap_realloc(&heap, slot->data, size);
    if (data != NULL)
        keep(slot, data, size);
}

static void make_mistake(void)
{
    block *victim = &blocks[below(SLOTS)];
    while (victim->data == NULL)
        victim = &blocks[below(SLOTS)];
    uint8_t *data = victim->data;
    size_t length = 1 + below(FAR);
    switch (below(4)) {
    case 0: /* as a loop that runs too far writes it */
        write_data(data, victim->size + length);
        break;
    case 1:
        write_data(data - length, length);
        break;
    case 2: {
        size_t start = below(victim->size < 16 ? victim->size : 16);
        tagheap_free(&heap, data);
        victim->data = NULL;
        write_data(data + start, length < victim->size - start ? length : victim->size - start);
        break;
    }
    default: {
        uint8_t *at = data - 8 + below(16) + below(2) * tagheap_usable_size(&heap, data);
        expected[at - region] = *at ^= (uint8_t)(1u << below(8));
    }
    }
}

/* The handlers interrupt only the allocator, which holds no lock. */
static void on_signal(int number)
{
    siglongjmp(trial_over,
               number == SIGVTALRM ? HUNG : OUTSIDE); // NOLINT(*-signal-handler,*-sig30-c)
}

static outcome run_trial(tagheap_policy policy, uint64_t number)
{
    int ended = sigsetjmp(trial_over, 1);
    if (ended != 0)
        return (outcome)ended;
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_sec = 1}, NULL);
    seed = number;
    memset(blocks, 0, sizeof blocks);
    memset(region, 0, REGION);
    tagheap_init(&heap, region, REGION, policy);
    for (int i = 0; i < CALLS_BEFORE; i++)
        call_correctly();
    make_mistake();
    for (int i = 0; i < CALLS_AFTER; i++)
        call_correctly();
    for (const block *live = blocks; live != blocks + SLOTS; live++)
        expect_contents(live, live->data, live->size);
    return tagheap_health(&heap) == TAGHEAP_DAMAGED ? STOPPED : HARMLESS;
}

/* Closed memory on both sides, as far as any 32-bit size or link can reach. */
static void map_region(void)
{
    size_t reach = SIZE_MAX > UINT32_MAX ? (size_t)(UINT64_C(1) << 37) : 1 << 28;
    uint8_t *space =
        mmap(NULL, 2 * reach, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (space == MAP_FAILED || mprotect(space + reach, REGION, PROT_READ | PROT_WRITE) != 0) {
        perror("campaign: cannot map the region");
        exit(2);
    }
    region = space + reach;
}

int main(int argc, char **argv)
{
    unsigned long trials = argc == 2 ? strtoul(argv[1], NULL, 10) : 0;
    if (trials == 0) {
        fprintf(stderr, "usage: campaign MISTAKES\n");
        return 2;
    }
    map_region();
    signal(SIGSEGV, on_signal);
    signal(SIGBUS, on_signal);
    signal(SIGVTALRM, on_signal);
    printf("%lu mistakes at alignment %d\n  %-12s %8s %8s %10s %8s\n", trials, TAGHEAP_ALIGNMENT,
           "", "outside", "hung", "live data", "stopped");
    bool contained = true;
    for (int policy = 0; policy < POLICIES; policy++) {
        unsigned long counts[OUTCOMES] = {0};
        for (unsigned long trial = 0; trial < trials; trial++)
            counts[run_trial((tagheap_policy)policy, trial)]++;
        printf("  %-12s %8lu %8lu %10lu %8lu\n", policy_name((tagheap_policy)policy),
               counts[OUTSIDE], counts[HUNG], counts[REACHED_LIVE], counts[STOPPED]);
        contained &= counts[OUTSIDE] + counts[HUNG] == 0 && counts[REACHED_LIVE] <= trials / 1000;
    }
    return !contained;
}
