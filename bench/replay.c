/* Replays traces through every contender in one run. docs/benchmarks.md has the method. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>

#include "contenders.h"
#include "heap/sizes.h"
#include "trace/trace.h"

enum { REPEATS = 60, LATENCY_REPEATS = 5 };
enum { TIME, RATIO, USE_16, USE_8, P99, P999, WORST, FIGURES };

static contender all[MAX_CONTENDERS];
static int contenders;

typedef struct {
    trace trace;
    void **pointers;
    void *region;
    size_t size;
    double figures[MAX_CONTENDERS][FIGURES];
} workload;

static double now_ns(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    static time_t start;
    start = start != 0 ? start : time.tv_sec;
    return (double)(time.tv_sec - start) * 1e9 + (double)time.tv_nsec;
}

static double timed(const contender *who, workload *load, size_t from, size_t to)
{
    double started = now_ns();
    who->play(who, load->trace.calls + from, load->trace.calls + to, load->pointers);
    return now_ns() - started;
}

static void free_leftovers(const contender *who, workload *load)
{
    for (uint32_t slot = 1; slot < load->trace.slots; slot++) {
        trace_call call = {.slot = slot & 0x7FFFFFF, .kind = TRACE_FREE};
        who->play(who, &call, &call + 1, load->pointers);
    }
}

static void measure_time(workload *load)
{
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        for (int i = 0; i < contenders; i++) {
            reset_contender(&all[i], load->region, load->size);
            double time = timed(&all[i], load, 0, load->trace.count) / (double)load->trace.count;
            if (repeat == 0 || time < load->figures[i][TIME])
                load->figures[i][TIME] = time;
            free_leftovers(&all[i], load);
        }
    }
    for (int i = 0; i < contenders; i++)
        load->figures[i][RATIO] = load->figures[i][TIME] / load->figures[0][TIME];
}

static int ascending(const void *left, const void *right)
{
    return (*(const double *)left > *(const double *)right) -
           (*(const double *)left < *(const double *)right);
}

/* Each call's best of several runs, so that an interrupt is not blamed on the allocator. */
static void measure_latency(const contender *who, workload *load, double *figures)
{
    size_t count = load->trace.count;
    double *times = calloc(count, sizeof *times);
    if (times == NULL)
        abort();
    for (int repeat = 0; repeat < LATENCY_REPEATS; repeat++) {
        reset_contender(who, load->region, load->size);
        for (size_t i = 0; i < count; i++) {
            double time = timed(who, load, i, i + 1);
            times[i] = repeat == 0 || time < times[i] ? time : times[i];
        }
        free_leftovers(who, load);
    }
    qsort(times, count, sizeof *times, ascending);
    figures[P99] = times[count * 99 / 100];
    figures[P999] = times[count * 999 / 1000];
    figures[WORST] = times[count - 1];
    free(times);
}

/* Also finds a region for the timed runs. False if some policy cannot complete the trace. */
static bool measure_utilisation(workload *load)
{
    for (int i = 0; i < contenders; i++) {
        for (int use = USE_16; use <= USE_8 && all[i].policy >= 0; use++) {
            replay_plan plan = {&load->trace, use == USE_16 ? &engine_16 : &engine_8,
                                (tagheap_policy)all[i].policy, false, NULL};
            size_t size = smallest_region(&plan);
            if (size == 0 || size > TAGHEAP_MAX_REGION / 4)
                return false;
            load->figures[i][use] = 100 * (double)load->trace.peak_bytes / (double)size;
            load->size = 4 * size > load->size ? 4 * size : load->size;
        }
    }
    return true;
}

static void print_table(const char *title, double figures[][FIGURES])
{
    printf("\n%s\n%-12s %8s %8s %9s %9s %8s %8s %8s\n", title, "", "ns/call", "/ glibc", "util. 16",
           "util. 8", "p99 ns", "p99.9", "worst");
    for (int i = 0; i < contenders; i++) {
        const double *row = figures[i];
        printf("%-12s %8.1f %8.2f ", all[i].name, row[TIME], row[RATIO]);
        if (all[i].policy >= 0)
            printf("%8.2f%% %8.2f%% ", row[USE_16], row[USE_8]);
        else
            printf("%9s %9s ", "-", "-");
        printf("%8.0f %8.0f %8.0f\n", row[P99], row[P999], row[WORST]);
    }
    fflush(stdout);
}

static bool measure(workload *load, const char *path)
{
    if (!load_trace(&load->trace, path))
        return false;
    if (!measure_utilisation(load)) {
        fprintf(stderr, "%s: needs more than 1 GiB; 'tagheap replay' names the line\n", path);
        return false;
    }
    load->pointers = calloc(load->trace.slots, sizeof *load->pointers);
    load->region =
        mmap(NULL, load->size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (load->pointers == NULL || load->region == MAP_FAILED)
        abort();
    measure_time(load);
    for (int i = 0; i < contenders; i++)
        measure_latency(&all[i], load, load->figures[i]);
    munmap(load->region, load->size);
    free(load->pointers);
    free_trace(&load->trace);
    return true;
}

static int blocks_in_a_page(void)
{
    static _Alignas(8) unsigned char region[4096];
    tagheap heap;
    engine_8.init(&heap, region, sizeof region, sizeof region, TAGHEAP_SEGREGATED_FIT);
    int count = 0;
    while (engine_8.realloc(&heap, NULL, 16) != NULL)
        count++;
    return count;
}

int main(int argc, char **argv)
{
    contenders = find_contenders(all);
    double logs[MAX_CONTENDERS][FIGURES] = {{0}};
    int measured = 0;
    for (int file = 1; file < argc; file++) {
        workload load = {0};
        if (!measure(&load, argv[file]))
            continue;
        print_table(argv[file], load.figures);
        measured++;
        for (int i = 0; i < contenders; i++)
            for (int figure = 0; figure < FIGURES; figure++)
                logs[i][figure] += log(load.figures[i][figure]);
    }
    if (measured == 0)
        return 2;
    for (int i = 0; i < contenders; i++)
        for (int figure = 0; figure < FIGURES; figure++)
            logs[i][figure] = exp(logs[i][figure] / measured);
    print_table("Geometric means (latencies include one reading of the clock)", logs);
    printf("\n16-byte blocks in a 4096-byte region, alignment 8: %d\n", blocks_in_a_page());
    return measured == argc - 1 ? 0 : 2;
}
