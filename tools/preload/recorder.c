/* Records a .rep trace, one file for each process.
 *
 * Lines go straight into a mapped window of the file that was first filled with newlines. So the
 * file is a valid trace at every moment, and exec, _exit or a crash loses nothing. No descriptor
 * stays open, because programs close and reuse ones that they did not open. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "preload.h"

enum { WINDOW = 1 << 16, HEADER_FIELD = 13, HEADER_BYTES = 3 * HEADER_FIELD + 2 };

typedef struct {
    uint32_t id, size;
} block_note;

static struct {
    const tagheap *heap;
    const char *region;
    block_note *notes; /* by unit of the region; NULL when not recording */
    char prefix[PATH_MAX];
} source;

static struct {
    pid_t process;
    char path[PATH_MAX + 32];
    char *header, *window;
    size_t length;
    unsigned long long ids, calls, live_bytes, peak_bytes;
} file;

static void give_up(const char *what)
{
    say("cannot record a trace in %s: %s", what, strerrordesc_np(errno));
    source.notes = NULL;
}

void recorder_start(const char *prefix, const tagheap *heap, const void *region, size_t max_size)
{
    size_t length = strlen(prefix);
    length -= length > 4 && strcmp(prefix + length - 4, ".rep") == 0 ? 4 : 0;
    int needed = snprintf(source.prefix, sizeof source.prefix, "%.*s", (int)length, prefix);
    source.heap = heap;
    source.region = region;
    errno = ENAMETOOLONG;
    source.notes = mmap(NULL, (max_size / TAGHEAP_ALIGNMENT + 1) * sizeof(block_note),
                        PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (needed >= (int)sizeof source.prefix || source.notes == MAP_FAILED)
        give_up(prefix);
}

static void unmap(char **mapping)
{
    if (*mapping != NULL)
        munmap(*mapping, WINDOW);
    *mapping = NULL;
}

/* Maps the window that holds the end of the text, and pads the file to fill it. */
static char *map_window(void)
{
    static char newlines[WINDOW];
    memset(newlines, '\n', sizeof newlines);
    size_t used = file.length % WINDOW;
    char *window = MAP_FAILED;
    int descriptor = open(file.path, O_RDWR | O_CLOEXEC);
    errno = descriptor >= 0 ? ENOSPC : errno;
    if (descriptor >= 0 &&
        pwrite(descriptor, newlines, WINDOW - used, (off_t)file.length) == (ssize_t)(WINDOW - used))
        window = mmap(NULL, WINDOW, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor,
                      (off_t)(file.length - used));
    if (window == MAP_FAILED)
        give_up(file.path);
    if (descriptor >= 0)
        close(descriptor);
    return window != MAP_FAILED ? window : NULL;
}

static void update_header(void)
{
    char header[HEADER_BYTES + 32];
    snprintf(header, sizeof header, "%-12llu\n%-12llu\n%-12llu\n1\n", file.peak_bytes, file.ids,
             file.calls);
    memcpy(file.header, header, HEADER_BYTES);
}

static void write_call(char kind, uint32_t id, size_t size)
{
    char line[48];
    size_t length =
        (size_t)(kind == 'f' ? snprintf(line, sizeof line, "f %u\n", id)
                             : snprintf(line, sizeof line, "%c %u %zu\n", kind, id, size));
    /* A line never straddles two windows, so it is there whole or not at all. */
    size_t room = WINDOW - file.length % WINDOW;
    if (file.window != NULL && length >= room) {
        memset(file.window + WINDOW - room - 1, ' ', room);
        file.length += room;
        unmap(&file.window);
    }
    if (file.window == NULL && (file.window = map_window()) == NULL)
        return;
    memcpy(file.window + file.length % WINDOW, line, length);
    file.length += length;
    file.calls++;
    if (file.live_bytes > file.peak_bytes)
        file.peak_bytes = file.live_bytes;
    update_header();
}

static block_note *note_of(const void *ptr)
{
    return &source.notes[((const char *)ptr - source.region) / TAGHEAP_ALIGNMENT];
}

/* After exec a process keeps its id, and an earlier run may have had it too. */
static bool create_file(void)
{
    for (int attempt = 1;; attempt++) {
        snprintf(file.path, sizeof file.path, attempt == 1 ? "%s.%d.rep" : "%s.%d-%d.rep",
                 source.prefix, (int)file.process, attempt);
        int descriptor = open(file.path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor >= 0)
            return close(descriptor) == 0;
        if (errno != EEXIST)
            return false;
    }
}

/* A forked child starts a file of its own, with the blocks that it inherited. */
void recorder_prepare(void)
{
    if (source.notes == NULL || file.process == getpid())
        return;
    unmap(&file.header);
    unmap(&file.window);
    memset(&file, 0, sizeof file);
    file.process = getpid();
    if (!create_file()) {
        give_up(file.path);
        return;
    }
    file.header = map_window();
    if (file.header == NULL)
        return;
    file.length = HEADER_BYTES;
    update_header();
    for (tagheap_block block = {0};
         source.notes != NULL && tagheap_next_block(source.heap, &block);)
        if (block.live)
            record_alloc(block.data, note_of(block.data)->size);
}

void record_alloc(const void *ptr, size_t size)
{
    if (source.notes == NULL)
        return;
    *note_of(ptr) = (block_note){(uint32_t)file.ids++, (uint32_t)size};
    file.live_bytes += size;
    write_call('a', note_of(ptr)->id, size);
}

void record_realloc(const void *old, const void *ptr, size_t size)
{
    if (source.notes == NULL)
        return;
    block_note note = *note_of(old);
    *note_of(ptr) = (block_note){note.id, (uint32_t)size};
    file.live_bytes = file.live_bytes - note.size + size;
    write_call('r', note.id, size);
}

void record_free(const void *ptr)
{
    if (source.notes == NULL)
        return;
    file.live_bytes -= note_of(ptr)->size;
    write_call('f', note_of(ptr)->id, 0);
}

/* Trims the padding. A call made after this maps a window again. */
void recorder_finish(void)
{
    if (source.notes == NULL || file.process != getpid())
        return;
    unmap(&file.window);
    if (truncate(file.path, (off_t)file.length) != 0)
        give_up(file.path);
}
