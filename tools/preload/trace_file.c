/* Lines go straight into a mapped window of the file, which was first filled with newlines. */
#include "trace_file.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "discreet.h"
#include "lock.h"
#include "recording_marks.h"

enum { WINDOW = 1 << 16, NUMBERS_BYTES = 3 * 13 + 2, MARK_BYTES = sizeof RECORDING_INCOMPLETE - 1 };
enum { HEADER_BYTES = NUMBERS_BYTES + MARK_BYTES + 1 };

static struct {
    char path[PATH_MAX + 32];
    char *header, *window;
    size_t length;
    uint64_t calls;
    bool is_open;
} file;

static void put_numbers(char *header, uint64_t peak_bytes, uint64_t ids)
{
    char text[NUMBERS_BYTES + 32];
    snprintf(text, sizeof text, "%-12" PRIu64 "\n%-12" PRIu64 "\n%-12" PRIu64 "\n1\n", peak_bytes,
             ids, file.calls);
    memcpy(header, text, NUMBERS_BYTES);
}

static void put_mark(char *header, const char *mark)
{
    char text[MARK_BYTES + 2];
    snprintf(text, sizeof text, "%-*s\n", MARK_BYTES, mark);
    memcpy(header + NUMBERS_BYTES, text, MARK_BYTES + 1);
}

void abandon_trace(const char *cause)
{
    if (!file.is_open)
        return;
    file.is_open = false;
    if (file.header != NULL)
        put_mark(file.header, RECORDING_INCOMPLETE);
    say("cannot record a trace in %s: %s", file.path, cause);
}

static bool write_at(int descriptor, const char *bytes, size_t count, size_t offset)
{
    for (size_t done = 0; done < count;) {
        ssize_t written = pwrite(descriptor, bytes + done, count - done, (off_t)(offset + done));
        if (written <= 0)
            return false;
        done += (size_t)written;
    }
    return true;
}

/* Maps the window that holds the end of the text, and pads the file to fill it. */
static char *map_window(void)
{
    static char newlines[WINDOW];
    memset(newlines, '\n', sizeof newlines);
    size_t used = file.length % WINDOW;
    char *window = MAP_FAILED;
    int descriptor = open(file.path, O_RDWR | O_CLOEXEC);
    if (descriptor >= 0 && write_at(descriptor, newlines, WINDOW - used, file.length))
        window = mmap(NULL, WINDOW, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor,
                      (off_t)(file.length - used));
    int error = errno;
    if (descriptor >= 0)
        close(descriptor);
    if (window == MAP_FAILED)
        abandon_trace(strerrordesc_np(error));
    return window != MAP_FAILED ? window : NULL;
}

static void drop_window(void)
{
    char *window = file.window;
    file.window = NULL;
    if (window != NULL)
        munmap(window, WINDOW);
}

/* After exec a process keeps its id, and an earlier run may have had it too. */
static int create_file(const char *prefix)
{
    size_t length = strlen(prefix);
    length -= length > 4 && strcmp(prefix + length - 4, ".rep") == 0 ? 4 : 0;
    for (int attempt = 1;; attempt++) {
        snprintf(file.path, sizeof file.path, attempt == 1 ? "%.*s.%d.rep" : "%.*s.%d-%d.rep",
                 (int)length, prefix, (int)getpid(), attempt);
        int descriptor = open(file.path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor >= 0 || errno != EEXIST)
            return descriptor;
    }
}

/* The file says that it is incomplete until there is a way to say so later. */
void create_trace(const char *prefix)
{
    drop_window();
    if (file.header != NULL)
        munmap(file.header, WINDOW);
    file.header = NULL;
    file.length = HEADER_BYTES;
    file.calls = 0;
    file.is_open = true;
    char header[HEADER_BYTES];
    put_numbers(header, 0, 0);
    put_mark(header, RECORDING_INCOMPLETE);
    int descriptor = create_file(prefix);
    if (descriptor < 0 || !write_at(descriptor, header, sizeof header, 0))
        abandon_trace(strerrordesc_np(errno));
    if (descriptor >= 0)
        close(descriptor);
    if (file.is_open && (file.header = map_window()) != NULL)
        put_mark(file.header, RECORDING_WHOLE);
}

/* A child that a signal handler forked in the middle of a line must not pad its parent's file. */
static bool open_window(void)
{
    discretion saved;
    begin_discreetly(&saved);
    file.window = *flag_of_this_process() ? map_window() : NULL;
    end_discreetly(&saved);
    return file.window != NULL;
}

/* It is a comment until its last store, since a signal may end the process between any two. */
static void put_line(volatile char *at, const char *line, size_t length)
{
    at[0] = '#';
    for (size_t i = 1; i < length; i++)
        at[i] = line[i];
    at[0] = line[0];
}

void append_to_trace(const char *line, size_t length, uint64_t peak_bytes, uint64_t ids)
{
    /* A line never straddles two windows, so it is there whole or not at all. */
    size_t room = WINDOW - file.length % WINDOW;
    if (!file.is_open || (file.window == NULL && !open_window()))
        return;
    if (length >= room) {
        memset(file.window + WINDOW - room - 1, ' ', room);
        file.length += room;
        drop_window();
        if (!open_window())
            return;
    }
    put_line(file.window + file.length % WINDOW, line, length);
    file.length += length;
    file.calls++;
    put_numbers(file.header, peak_bytes, ids);
}

void trim_trace(void)
{
    drop_window();
    if (file.header != NULL && truncate(file.path, (off_t)file.length) != 0)
        say("cannot trim %s: %s", file.path, strerrordesc_np(errno));
}
