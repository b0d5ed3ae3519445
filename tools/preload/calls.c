#include "calls.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "discreet.h"
#include "heaps.h"
#include "lock.h"
#include "policy_names.h"
#include "recorder.h"
#include "settings.h"

static settings given;
static volatile bool started, dying;
static unsigned long long calls;
static struct stat first_stderr;

typedef struct {
    int saved_errno;
    bool has_locked;
} visit;

static visit open_visit(void)
{
    visit call = {.saved_errno = errno};
    call.has_locked = lock();
    if (!started) {
        given = read_settings();
        fstat(STDERR_FILENO, &first_stderr);
        started = true;
    }
    return call;
}

static void close_visit(visit call)
{
    if (call.has_locked)
        unlock();
    errno = call.saved_errno;
}

/* The lock is given up first, because a handler for the signal may allocate. */
_Noreturn static void die(visit call)
{
    dying = true;
    close_visit(call);
    abort();
}

static void require_intact(visit call, const char *when)
{
    void *where = NULL;
    tagheap_status status = dying ? TAGHEAP_OK : heaps_check(&where);
    if (status != TAGHEAP_OK) {
        say("the heap is corrupt at %p, %s call %llu: %s", where, when, calls,
            tagheap_status_text(status));
        die(call);
    }
}

static visit enter(void)
{
    visit call = open_visit();
    calls++;
    if (given.check_every != 0 && calls % given.check_every == 0)
        require_intact(call, "before");
    return call;
}

/* A program would take the NULL of a stopped heap for a lack of memory. */
static void require_ok(visit call, const char *function, const void *ptr, tagheap_status status)
{
    if (heaps_have_stopped())
        require_intact(call, "in");
    if (status != TAGHEAP_OK && status != TAGHEAP_DAMAGED) {
        say("%s(%p): %s", function, ptr, tagheap_status_text(status));
        die(call);
    }
}

void *heap_allocate(size_t alignment, size_t size)
{
    size = size != 0 ? size : 1; /* programs expect a pointer of their own */
    visit call = enter();
    bool has_missed = false;
    void *ptr = heaps_allocate(given.policy, alignment, size, &has_missed);
    if (has_missed)
        require_ok(call, "malloc", NULL, TAGHEAP_OK);
    if (ptr != NULL && given.trace_prefix != NULL)
        record_alloc(given.trace_prefix, heaps_position(ptr), alignment, size);
    close_visit(call);
    return ptr;
}

static void *move_to_another_heap(void *ptr, size_t size, tagheap_status *status)
{
    size_t old_size = heaps_usable_size(ptr);
    void *result = heaps_allocate(given.policy, 1, size, &(bool){false});
    if (result != NULL) {
        memcpy(result, ptr, old_size < size ? old_size : size);
        *status = heaps_free(ptr);
    }
    return result;
}

void *heap_resize(void *ptr, size_t size)
{
    visit call = enter();
    tagheap_status status;
    void *result = heaps_resize(ptr, size, &status);
    if (result == NULL) {
        result = status == TAGHEAP_OK ? move_to_another_heap(ptr, size, &status) : NULL;
        require_ok(call, "realloc", ptr, status);
    }
    if (result != NULL && given.trace_prefix != NULL)
        record_realloc(given.trace_prefix, heaps_position(ptr), heaps_position(result), size);
    close_visit(call);
    return result;
}

void heap_release(void *ptr)
{
    visit call = enter();
    tagheap_status status = heaps_free(ptr);
    if (status != TAGHEAP_OK)
        require_ok(call, "free", ptr, status);
    if (given.trace_prefix != NULL)
        record_free(given.trace_prefix, heaps_position(ptr));
    close_visit(call);
}

size_t heap_usable_size(void *ptr)
{
    visit call = open_visit();
    size_t size = heaps_usable_size(ptr);
    close_visit(call);
    return size;
}

/* If the program has closed standard error, its number may now be one of the program's files. */
static void print_stats(void *unused)
{
    static pid_t printed_by;
    (void)unused;
    visit call = open_visit();
    struct stat now;
    if (given.wants_stats && printed_by != getpid() && fstat(STDERR_FILENO, &now) == 0 &&
        now.st_dev == first_stderr.st_dev && now.st_ino == first_stderr.st_ino) {
        tagheap_stats stats = heaps_get_stats();
        printed_by = getpid();
        say("process %d, %s fit: %llu calls, region %zu bytes, peak %zu used; at exit %zu used in "
            "%zu blocks, %zu free in %zu blocks, largest free %zu",
            (int)printed_by, policy_name(given.policy), calls, stats.capacity,
            stats.peak_used_bytes, stats.used_bytes, stats.live_blocks, stats.free_bytes,
            stats.free_blocks, stats.largest_free);
    }
    close_visit(call);
}

/* glibc's hook for C++'s thread_local. It is the one that runs before the atexit handlers, in which
 * many programs close standard error. */
int __cxa_thread_atexit_impl(void (*function)(void *), void *argument, void *in_this_library);

__attribute__((constructor)) static void on_load(void)
{
    close_visit(open_visit());
    export_trace_prefix();
    ensure_wiping();
    if (given.wants_stats)
        __cxa_thread_atexit_impl(print_stats, NULL, &given);
}

__attribute__((destructor)) static void on_unload(void)
{
    print_stats(NULL);
    visit call = open_visit();
    finish_recording();
    close_visit(call);
}
