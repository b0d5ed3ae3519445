#include "report.h"

#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/time.h>
#include <unistd.h>

#include "input/sanitizer.h"
#include "region/layout.h"

/* Of processor time, for a whole input, which as a rule takes milliseconds. */
enum { HANG_SECONDS = 2, UNNARRATED_HANG_SECONDS = 10 };

static bool narrating;
static const session *current;

void limit_time(void)
{
    struct itimerval limit = {.it_value.tv_sec =
                                  narrating ? HANG_SECONDS : UNNARRATED_HANG_SECONDS};
    setitimer(ITIMER_PROF, &limit, NULL);
}

/* Reads the tags itself, since the library's walk may be what is broken. */
static void print_heap_map(const session *s)
{
    const word *words = s->heap.words;
    size_t end = (size_t)s->heap.end;
    printf("\nHeap map (offset of each payload, and its usable bytes):\n");
    for (size_t block = (size_t)s->heap.first; block < end;) {
        size_t size = words[HEADER(block)] / 2;
        size_t offset = s->heap.skipped + UNIT_BYTES * block;
        if (size == 0 || size > end - block) {
            printf("  %8zu  bad header 0x%08x\n", offset, (unsigned)words[HEADER(block)]);
            break;
        }
        printf("  %8zu  %8zu  %s%s\n", offset, USABLE_BYTES(size),
               words[HEADER(block)] % 2 != 0 ? "free" : "live",
               words[FOOTER_BEFORE(block + size)] != words[HEADER(block)] ? ", footer differs"
                                                                          : "");
        block += size;
    }
    if (s->model.count != 0)
        printf("\nThe model has:\n");
    for (int i = 0; i < s->model.count; i++)
        printf("  %8td  %8zu  %s\n", s->model.blocks[i].data - s->region, s->model.blocks[i].size,
               s->model.blocks[i].live ? "live" : "free");
}

/* The timer all but always interrupts a loop in the library, and not stdio, so its handler may print. */
// NOLINTBEGIN(bugprone-signal-handler,cert-sig30-c)
static void explain(const session *s, const char *reason)
{
    current = NULL;
    printf("\n\nFailed at call %d: %s\n  %s\n", s->calls,
           narrating ? s->current_call : "`make repro` shows it", reason);
    fflush(stdout);
    size_t offset = 0;
    limit_time(); /* the checker may be the very thing that loops */
    tagheap_status status = tagheap_check(&s->heap, &offset);
    if (status == TAGHEAP_OK)
        printf("Broken invariant: none that the checker reports\n");
    else
        printf("Broken invariant: %s (offset %zu)\n", tagheap_status_text(status), offset);
    if (status != TAGHEAP_NOT_INITIALISED)
        print_heap_map(s);
    fflush(stdout);
}
// NOLINTEND(bugprone-signal-handler,cert-sig30-c)

void fail(const session *s, const char *format, ...)
{
    char reason[200];
    va_list args;
    va_start(args, format);
    vsnprintf(reason, sizeof reason, format, args);
    va_end(args);
    explain(s, reason);
    if (narrating)
        _exit(1);
    abort();
}

static void on_sanitizer_death(void)
{
    if (current != NULL)
        explain(current, "a sanitizer stopped it; see its report");
}

static void on_hang(int signal_number)
{
    (void)signal_number;
    if (current != NULL)
        explain(current, "it does not return in time");
    else
        printf("Broken invariant: unknown, since the checker does not return\n");
    _exit(1);
}

void narrate(void)
{
    narrating = true;
    setvbuf(stdout, NULL, _IONBF, 0);
    ON_SANITIZER_DEATH(on_sanitizer_death);
    sigaction(SIGPROF, &(struct sigaction){.sa_handler = on_hang, .sa_flags = SA_NODEFER}, NULL);
}

void announce(session *s, const char *format, ...)
{
    current = s;
    s->calls++;
    s->calls_ever++;
    if (!narrating)
        return;
    va_list args;
    va_start(args, format);
    vsnprintf(s->current_call, sizeof s->current_call, format, args);
    va_end(args);
    printf("\n%4d  %s", s->calls, s->current_call);
}

void remark(const char *format, ...)
{
    if (!narrating)
        return;
    va_list args;
    va_start(args, format);
    vprintf(format, args);
    va_end(args);
}

void show_pointer(const session *s, const void *ptr)
{
    if (ptr == NULL)
        remark(" -> NULL");
    else
        remark(" -> offset %td", (ptrdiff_t)offset_in(s, ptr));
}

void expect_status(session *s, tagheap_status got, tagheap_status want)
{
    const char *text = tagheap_status_text(got);
    remark(" -> %s", text);
    if (got != want)
        fail(s, "the status is \"%s\", and should be \"%s\"", text, tagheap_status_text(want));
}
