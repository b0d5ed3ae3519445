/* A progress line on the terminal, for work that turns out to be long. */
#include <time.h>

#include "command.h"

static bool shown;

void show_progress(tagheap_policy policy, size_t size, size_t done, size_t total)
{
    static double due;
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    double now = (double)clock.tv_sec + (double)clock.tv_nsec / 1e9;
    if (due == 0)
        due = now + 0.5;
    if (now < due)
        return;
    due = now + 0.1;
    shown = true;
    fprintf(stderr, "\r%s fit in %zu bytes: %.0f%%\033[K", policy_name(policy), size,
            100.0 * (double)done / (double)total);
}

void clear_progress(void)
{
    if (shown)
        fputs("\r\033[K", stderr);
    shown = false;
}
