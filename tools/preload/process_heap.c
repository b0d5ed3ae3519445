/* The process's one heap: its lock, its growth, and the settings from the environment. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "policy_names.h"
#include "preload.h"

enum { GROWTH_STEP = 1 << 18, SPARE_DESCRIPTOR = 200 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
/* Other fork handlers may allocate while this thread holds the lock for the fork. */
static _Thread_local bool forking __attribute__((tls_model("initial-exec")));

static tagheap heap;
static tagheap_policy policy = TAGHEAP_SEGREGATED_FIT;
static char *region;
static size_t region_size, max_size;
static unsigned long long calls, check_every;
static bool wants_stats;
static int messages = STDERR_FILENO;

void say(const char *format, ...)
{
    char line[512] = "tagheap: ";
    size_t length = strlen(line);
    va_list args;
    va_start(args, format);
    vsnprintf(line + length, sizeof line - length - 1, format, args);
    va_end(args);
    length = strlen(line);
    line[length] = '\n';
    if (write(STDERR_FILENO, line, length + 1) < 0 && write(messages, line, length + 1) < 0)
        return; /* there is nowhere left to say so */
}

static const char *setting(const char *name)
{
    const char *value = secure_getenv(name);
    return value != NULL && value[0] != '\0' ? value : NULL;
}

static void read_settings(void)
{
    const char *text = setting("TAGHEAP_POLICY");
    if (text != NULL && !parse_policy(text, &policy)) {
        say("TAGHEAP_POLICY=%s is not first, best, worst, segregated or bounded", text);
        _exit(2);
    }
    text = setting("TAGHEAP_CHECK");
    if (text != NULL && text[strspn(text, "0123456789")] != '\0') {
        say("TAGHEAP_CHECK=%s is not a number of calls", text);
        _exit(2);
    }
    check_every = text != NULL ? strtoull(text, NULL, 10) : 0;
    text = setting("TAGHEAP_STATS");
    wants_stats = text != NULL && strcmp(text, "0") != 0;
    if (wants_stats) /* many programs close standard error just before they exit */
        messages = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, SPARE_DESCRIPTOR);
}

/* TAGHEAP_TRACE=... with an absolute path, since this process and its children may change
 * directory; or NULL. */
static char *trace_variable(void)
{
    static char variable[2 * PATH_MAX + 32];
    char directory[PATH_MAX];
    const char *prefix = setting("TAGHEAP_TRACE");
    if (prefix != NULL && variable[0] == '\0') {
        bool relative = prefix[0] != '/' && getcwd(directory, sizeof directory) != NULL;
        snprintf(variable, sizeof variable, "TAGHEAP_TRACE=%s%s%.*s", relative ? directory : "",
                 relative ? "/" : "", PATH_MAX, prefix);
    }
    return prefix != NULL ? variable : NULL;
}

/* Reserves addresses only. Under a limit on them, half is left for the program's own mappings. */
static void reserve_region(void)
{
    struct rlimit limit;
    max_size = TAGHEAP_MAX_REGION;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur / 2 < max_size)
        max_size = (size_t)(limit.rlim_cur / 2);
    for (; max_size >= GROWTH_STEP; max_size /= 2) {
        region =
            mmap(NULL, max_size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
        if (region != MAP_FAILED && mprotect(region, GROWTH_STEP, PROT_READ | PROT_WRITE) == 0)
            return;
    }
    say("cannot reserve memory for the heap");
    _exit(2);
}

static void start(void)
{
    read_settings();
    reserve_region();
    region_size = GROWTH_STEP;
    tagheap_init_growable(&heap, region, region_size, max_size, policy);
    const char *variable = trace_variable();
    if (variable != NULL)
        recorder_start(strchr(variable, '=') + 1, &heap, region, max_size);
}

static void lock_heap(void)
{
    if (!forking)
        pthread_mutex_lock(&lock);
}

static void unlock_heap(void)
{
    if (!forking)
        pthread_mutex_unlock(&lock);
}

/* The lock is given up first, because a handler for the signal may allocate. */
_Noreturn static void die(void)
{
    check_every = 0;
    unlock_heap();
    abort();
}

static void require_intact(const char *when)
{
    size_t offset = 0;
    tagheap_status status = tagheap_check(&heap, &offset);
    if (status != TAGHEAP_OK) {
        say("the heap is corrupt at %p, %s call %llu: %s", (void *)(region + offset), when, calls,
            tagheap_status_text(status));
        die();
    }
}

/* Returns errno, for leave to put back. */
static int enter(void)
{
    int saved_errno = errno;
    lock_heap();
    if (region == NULL)
        start();
    calls++;
    if (check_every != 0 && calls % check_every == 0)
        require_intact("before");
    recorder_prepare();
    return saved_errno;
}

/* A program would take the NULL of a stopped heap for a lack of memory. */
static void require_running(void)
{
    if (tagheap_health(&heap) == TAGHEAP_DAMAGED)
        require_intact("in");
}

static void leave(int saved_errno)
{
    require_running();
    unlock_heap();
    errno = saved_errno;
}

static void require_ok(const char *function, const void *ptr, tagheap_status status)
{
    require_running();
    if (status != TAGHEAP_OK) {
        say("%s(%p): %s", function, ptr, tagheap_status_text(status));
        die();
    }
}

/* Grows by at least a quarter, so that moving the live map costs constant time a byte. */
static bool make_room(size_t alignment, size_t size)
{
    require_running();
    if (region_size == max_size || size >= max_size || alignment >= max_size)
        return false;
    uint64_t more = (uint64_t)size + size / 64 + alignment + GROWTH_STEP;
    more = more > region_size / 4 ? more : region_size / 4;
    uint64_t wanted = (region_size + more) / GROWTH_STEP * GROWTH_STEP;
    size_t new_size = wanted < max_size ? (size_t)wanted : max_size;
    if (mprotect(region, new_size, PROT_READ | PROT_WRITE) != 0)
        return false;
    region_size = new_size;
    return tagheap_grow(&heap, new_size) == TAGHEAP_OK;
}

void *heap_allocate(size_t alignment, size_t size, bool zeroed)
{
    size = size != 0 ? size : 1; /* programs expect a pointer of their own */
    int saved_errno = enter();
    void *ptr;
    do
        ptr = zeroed                          ? tagheap_calloc(&heap, 1, size)
              : alignment > TAGHEAP_ALIGNMENT ? tagheap_aligned_alloc(&heap, alignment, size)
                                              : tagheap_alloc(&heap, size);
    while (ptr == NULL && make_room(alignment, size));
    if (ptr != NULL)
        record_alloc(ptr, size);
    leave(saved_errno);
    return ptr;
}

void *heap_resize(void *ptr, size_t size)
{
    int saved_errno = enter();
    require_ok("realloc", ptr, tagheap_check_pointer(&heap, ptr));
    void *result;
    do
        result = tagheap_realloc(&heap, ptr, size);
    while (result == NULL && make_room(1, size));
    if (result != NULL)
        record_realloc(ptr, result, size);
    leave(saved_errno);
    return result;
}

void heap_release(void *ptr)
{
    int saved_errno = enter();
    require_ok("free", ptr, tagheap_free(&heap, ptr));
    record_free(ptr);
    leave(saved_errno);
}

size_t heap_usable_size(void *ptr)
{
    lock_heap();
    size_t size = tagheap_usable_size(&heap, ptr);
    unlock_heap();
    return size;
}

static void before_fork(void)
{
    lock_heap();
    forking = true;
}

static void after_fork(void)
{
    forking = false;
    unlock_heap();
}

__attribute__((constructor)) static void on_load(void)
{
    /* Not putenv, which shells replace with one of their own. */
    char *variable = trace_variable();
    for (char **entry = environ; variable != NULL && *entry != NULL; entry++)
        if (strncmp(*entry, variable, sizeof "TAGHEAP_TRACE") == 0)
            *entry = variable;
    pthread_atfork(before_fork, after_fork, after_fork);
}

__attribute__((destructor)) static void on_unload(void)
{
    lock_heap();
    recorder_finish();
    if (wants_stats) {
        tagheap_stats stats = tagheap_get_stats(&heap);
        say("process %d, %s fit: %llu calls, region %zu bytes, peak %zu used; at exit %zu used in "
            "%zu blocks, %zu free in %zu blocks, largest free %zu",
            (int)getpid(), policy_name(policy), calls, stats.capacity, stats.peak_used_bytes,
            stats.used_bytes, stats.live_blocks, stats.free_bytes, stats.free_blocks,
            stats.largest_free);
    }
    unlock_heap();
}
