/* count POLICY IMAGE TRACE...  runs image.c on an emulated Cortex-M4, and prints one row of
 * instruction counts. With a label that is no policy, the image is names.c. Before those,
 * --by-trace gives each trace a column, and --usable measures the heap's room in place of any trace.
 * docs/benchmarks.md has the method. */
#include <stdlib.h>
#include <string.h>
#include <unicorn/unicorn.h>

#include "policy_names.h"
#include "trace/trace.h"

enum { HALT = 0x800, IMAGE = 0x1000, MAX_IMAGE = 0xF000 };
enum { RAM = 0x20000000, HANDLE = RAM + 0x1000, REGION = RAM + 0x2000, REGION_BYTES = 256 << 20 };
enum { HOLES = 1000, STATIC_BYTES = 32 << 20 };
typedef enum { INIT, ALLOC, FREE, FUNCTIONS } function;

typedef struct {
    unsigned long long instructions, calls, longest;
} tally;

static uc_engine *core;
static uint32_t image[MAX_IMAGE / 4];
static bool by_name;
static unsigned long long executed;
static tally tallies[FUNCTIONS];

static void require(bool condition, const char *otherwise)
{
    if (!condition) {
        fprintf(stderr, "count: %s\n", otherwise);
        exit(2);
    }
}

static void emulate(uc_err error)
{
    require(error == UC_ERR_OK, uc_strerror(error));
}

static void on_instruction(uc_engine *engine, uint64_t address, uint32_t size, void *counter)
{
    (void)engine, (void)address, (void)size;
    ++*(unsigned long long *)counter;
}

static void set(int name, uint32_t value)
{
    emulate(uc_reg_write(core, name, &value));
}

/* The handle is the first argument of each of the library's own functions. */
static uint32_t run(function which, uint32_t argument)
{
    set(UC_ARM_REG_R0, by_name ? argument : HANDLE);
    set(UC_ARM_REG_R1, argument);
    set(UC_ARM_REG_SP, HANDLE);
    set(UC_ARM_REG_LR, HALT | 1);
    executed = 0;
    emulate(uc_emu_start(core, image[which], HALT, 0, 0));
    tally *counted = &tallies[which];
    counted->instructions += executed;
    counted->calls++;
    counted->longest = executed > counted->longest ? executed : counted->longest;
    uint32_t result;
    emulate(uc_reg_read(core, UC_ARM_REG_R0, &result));
    require(which == ALLOC || by_name || result == 0, "init or free was refused");
    return result;
}

static void start_heap(tagheap_policy policy, uint32_t size)
{
    static const char zeros[STATIC_BYTES];
    emulate(uc_mem_write(core, IMAGE, image, sizeof image));
    emulate(uc_mem_write(core, REGION, zeros, by_name ? sizeof zeros : 4));
    set(UC_ARM_REG_R2, size);
    set(UC_ARM_REG_R3, policy);
    run(INIT, REGION);
}

static uint32_t must_allocate(uint64_t size)
{
    uint32_t block = size < REGION_BYTES ? run(ALLOC, size != 0 ? (uint32_t)size : 1) : 0;
    require(block != 0, "a trace needs more than the 256 MiB of the emulated heap");
    return block;
}

static void play(tagheap_policy policy, const char *path)
{
    trace calls;
    if (!load_trace(&calls, path))
        exit(2);
    uint32_t *blocks = calloc(calls.slots, sizeof *blocks);
    require(blocks != NULL, "out of memory");
    start_heap(policy, REGION_BYTES);
    for (const trace_call *call = calls.calls; call != calls.calls + calls.count; call++) {
        uint32_t old = blocks[call->slot];
        blocks[call->slot] = call->kind != TRACE_FREE ? must_allocate(call->size) : 0;
        if (old != 0)
            run(FREE, old);
    }
    free(blocks);
    free_trace(&calls);
}

/* The longest call in a heap whose only free blocks are many holes, each a little too small. */
static unsigned long long longest_when_full(tagheap_policy policy)
{
    static uint32_t holes[HOLES];
    start_heap(policy, 1 << 19);
    for (int i = 0; i < HOLES; i++) {
        holes[i] = must_allocate(400);
        must_allocate(1);
    }
    for (uint32_t size = 1 << 18; size != 0; size /= 2)
        while (run(ALLOC, size) != 0) {}
    tallies[ALLOC].longest = tallies[FREE].longest = 0;
    for (int i = 0; i < HOLES; i++)
        run(FREE, holes[i]);
    require(run(ALLOC, 408) == 0, "a full heap gave a block");
    return tallies[tallies[ALLOC].longest > tallies[FREE].longest ? ALLOC : FREE].longest;
}

static size_t start_core(const char *path)
{
    FILE *file = fopen(path, "rb");
    require(file != NULL, "cannot open the image");
    size_t bytes = fread(image, 1, sizeof image, file);
    require(bytes > sizeof(uint32_t) * FUNCTIONS && feof(file), "the image is empty or too large");
    fclose(file);
    uc_hook hook;
    emulate(uc_open(UC_ARCH_ARM, UC_MODE_THUMB, &core));
    emulate(uc_mem_map(core, 0, IMAGE + MAX_IMAGE, UC_PROT_ALL));
    emulate(uc_mem_map(core, RAM, REGION - RAM + REGION_BYTES, UC_PROT_READ | UC_PROT_WRITE));
    emulate(uc_hook_add(core, &hook, UC_HOOK_CODE, (void *)on_instruction, &executed, 1, 0));
    return bytes;
}

static double mean(tally counted)
{
    return counted.calls != 0 ? (double)counted.instructions / (double)counted.calls : 0;
}

/* The mean for an allocation and a free together, and the longest single call. */
static void print_by_trace(char **paths)
{
    for (; *paths != NULL; paths++) {
        memset(tallies, 0, sizeof tallies);
        play(TAGHEAP_FIRST_FIT, *paths);
        function longer = tallies[ALLOC].longest > tallies[FREE].longest ? ALLOC : FREE;
        printf(" %6.0f %7llu", mean(tallies[ALLOC]) + mean(tallies[FREE]), tallies[longer].longest);
    }
}

/* The largest single request, and how many bytes fit in blocks of 16 and of 100. */
static void print_usable(void)
{
    uint32_t largest = 0;
    for (uint32_t step = 1 << 15; step != 0; step /= 2) {
        start_heap(TAGHEAP_FIRST_FIT, 0);
        largest += run(ALLOC, largest + step) != 0 ? step : 0;
    }
    printf(" %8u", (unsigned)largest);
    for (uint32_t size = 16; size <= 100; size += 84) {
        unsigned bytes = 0;
        for (start_heap(TAGHEAP_FIRST_FIT, 0); run(ALLOC, size) != 0;)
            bytes += size;
        printf(" %8u", bytes);
    }
}

int main(int argc, char **argv)
{
    tagheap_policy policy = TAGHEAP_FIRST_FIT;
    require(argc > 3, "usage: count [--by-trace|--usable] POLICY|LABEL IMAGE TRACE...");
    by_name = !parse_policy(argv[1], &policy);
    if (argv[1][0] == '-') {
        (void)start_core(argv[3]);
        printf("%-34s", argv[2]);
        strcmp(argv[1], "--usable") == 0 ? print_usable() : print_by_trace(argv + 4);
        return putchar('\n') == EOF;
    }
    size_t bytes = start_core(argv[2]);
    for (int i = 3; i < argc; i++)
        play(policy, argv[i]);
    tally taken = tallies[ALLOC];
    tally given = tallies[FREE];
    printf("%-*s %6zu %11.0f %8llu %10.0f %8llu", by_name ? 34 : 12, argv[1], bytes, mean(taken),
           taken.longest, mean(given), given.longest);
    if (!by_name)
        printf(" %10llu", longest_when_full(policy));
    putchar('\n');
    return 0;
}
