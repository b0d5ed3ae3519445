/* Makes one mistake in a busy heap behind heap_tagheap.c, carries on correctly, and counts how often
 * the fault hook is told. docs/benchmarks.md has the method. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../tests/random.h"
#include "FreeRTOS.h"
#include "tagheap_port.h"
#include "task.h"

enum { SLOTS = 160, CALLS_BEFORE = 300, CALLS_AFTER = 400, FAR = 24 };
typedef enum { NONE, ONE_OVER, OVERRUN, UNDERRUN, AFTER_FREE, FREED_TWICE, KINDS } mistake;
static const char *const names[KINDS] = {"no mistake", "one byte over",    "overrun",
                                         "underrun",   "write after free", "double free"};

typedef struct {
    uint8_t *data;
    size_t size;
} block;

static block blocks[SLOTS];
static uint64_t seed;
static bool was_reported;

void vTaskSuspendAll(void)
{
}

long xTaskResumeAll(void)
{
    return 0;
}

void tagheap_freertos_fault(tagheap_status status, void *ptr)
{
    (void)status, (void)ptr;
    was_reported = true;
}

static size_t below(size_t limit)
{
    return next_random(&seed) / 2 % limit;
}

static void call_correctly(void)
{
    block *slot = &blocks[below(SLOTS)];
    size_t size = slot->data != NULL && below(4) != 0 ? 0 : 1 + below(below(8) == 0 ? 1024 : 96);
    uint8_t *data = pvPortRealloc(slot->data, size);
    if (data != NULL || size == 0)
        *slot = (block){data != NULL ? memset(data, 'a', size) : NULL, size};
}

/* A store of the value that is there already is no mistake that anything could see. */
static void change(uint8_t *at, size_t count)
{
    for (size_t i = 0; i < count; i++)
        at[i] ^= (uint8_t)(1 + below(255));
}

static void make_mistake(mistake kind)
{
    block *slot = &blocks[below(SLOTS)];
    while (slot->data == NULL)
        slot = &blocks[below(SLOTS)];
    block victim = *slot;
    size_t length = 1 + below(FAR), start = below(victim.size);
    if (kind == ONE_OVER || kind == OVERRUN)
        change(victim.data + victim.size, kind == ONE_OVER ? 1 : length);
    if (kind == UNDERRUN)
        change(victim.data - length, length);
    if (kind == AFTER_FREE || kind == FREED_TWICE) {
        vPortFree(victim.data);
        *slot = (block){0};
    }
    if (kind == AFTER_FREE)
        change(victim.data + start, length < victim.size - start ? length : victim.size - start);
    if (kind == FREED_TWICE)
        vPortFree(victim.data);
}

/* At the end it frees everything, and then uses all of the memory again. */
static bool is_caught(mistake kind, uint64_t number)
{
    seed = number;
    was_reported = false;
    memset(blocks, 0, sizeof blocks);
    vPortHeapResetState();
    for (int call = 0; call < CALLS_BEFORE + CALLS_AFTER && !was_reported; call++) {
        if (call == CALLS_BEFORE)
            make_mistake(kind);
        call_correctly();
    }
    for (const block *slot = blocks; slot != blocks + SLOTS; slot++)
        vPortFree(slot->data);
    while (!was_reported && pvPortMalloc(1024) != NULL) {}
    return was_reported;
}

int main(int argc, char **argv)
{
    unsigned long trials = argc == 3 ? strtoul(argv[2], NULL, 10) : 0;
    if (trials == 0) {
        fprintf(stderr, "usage: catches release|debug MISTAKES\n");
        return 2;
    }
    bool is_debug = strcmp(argv[1], "debug") == 0, is_right = true;
    printf("Reported of %lu, in a %s build\n", trials, argv[1]);
    for (int kind = 0; kind < KINDS; kind++) {
        unsigned long caught = 0;
        for (unsigned long trial = 0; trial < trials; trial++)
            caught += is_caught((mistake)kind, trial);
        printf("  %-17s %6lu\n", names[kind], caught);
        is_right &= kind == NONE ? caught == 0 : !is_debug || caught == trials;
    }
    return !is_right;
}
