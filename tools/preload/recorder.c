#include "recorder.h"

#include <stdio.h>
#include <sys/mman.h>

#include "discreet.h"
#include "heaps.h"
#include "lock.h"
#include "trace_file.h"

typedef struct {
    uint32_t size; /* 0 where no recorded block starts */
    uint32_t id : 27;
    uint32_t shift : 5;
} block_note;

/* A note for each unit of each heap, in chunks that are mapped when first needed and never move. */
enum { CHUNK_SHIFT = 20, CHUNK_NOTES = (1 << CHUNK_SHIFT) / TAGHEAP_ALIGNMENT };
enum { CHUNKS = MAX_HEAPS << (32 - CHUNK_SHIFT) };
static block_note *chunks[CHUNKS];

static uint64_t ids, live_bytes, peak_bytes;
static THREAD_LOCAL volatile bool writing;

static block_note *note_of(uint64_t block)
{
    static block_note nowhere;
    block_note **chunk = &chunks[block >> CHUNK_SHIFT];
    if (*chunk == NULL) {
        void *notes = mmap(NULL, CHUNK_NOTES * sizeof **chunk, PROT_READ | PROT_WRITE,
                           MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
        if (notes == MAP_FAILED) {
            abandon_trace("there is no memory for it");
            return &nowhere;
        }
        *chunk = notes;
    }
    return *chunk + block / TAGHEAP_ALIGNMENT % CHUNK_NOTES;
}

static void write_call(char kind, block_note note)
{
    char line[64];
    size_t alignment = (size_t)1 << note.shift;
    int length = snprintf(line, sizeof line,
                          kind == 'f'                    ? "%c %u\n"
                          : kind == 'a' && alignment > 1 ? "%c %u %u align=%zu\n"
                                                         : "%c %u %u\n",
                          kind, (unsigned)note.id, (unsigned)note.size, alignment);
    peak_bytes = live_bytes > peak_bytes ? live_bytes : peak_bytes;
    append_to_trace(line, (size_t)length, peak_bytes, ids);
}

static void introduce(block_note *note)
{
    note->id = ids++ & 0x7FFFFFF;
    live_bytes += note->size;
    write_call('a', *note);
}

/* A forked child starts a file of its own, with the blocks that it inherited. */
static void start_file(const char *prefix)
{
    discretion saved;
    begin_discreetly(&saved);
    *flag_of_this_process() = true;
    ids = live_bytes = peak_bytes = 0;
    create_trace(prefix);
    for (block_note **chunk = chunks; chunk != chunks + CHUNKS; chunk++)
        for (size_t i = 0; *chunk != NULL && i < CHUNK_NOTES; i++)
            if ((*chunk)[i].size != 0)
                introduce(*chunk + i);
    end_discreetly(&saved);
}

/* False in a signal handler that has cut into the recorder. */
static bool begin(const char *prefix)
{
    if (writing)
        return false;
    writing = true;
    if (!*flag_of_this_process())
        start_file(prefix);
    return true;
}

static void miss_a_request(void)
{
    if (*flag_of_this_process())
        abandon_trace("a signal handler allocated in the middle of a line");
}

void record_alloc(const char *prefix, uint64_t block, size_t alignment, size_t size)
{
    if (!begin(prefix)) {
        miss_a_request();
        return;
    }
    block_note *note = note_of(block);
    *note = (block_note){(uint32_t)size, 0, (unsigned)__builtin_ctzll(alignment) & 31};
    introduce(note);
    writing = false;
}

void record_realloc(const char *prefix, uint64_t old, uint64_t block, size_t size)
{
    if (!begin(prefix)) {
        miss_a_request();
        return;
    }
    block_note before = *note_of(old);
    block_note after = {(uint32_t)size, before.id, 0};
    note_of(old)->size = 0;
    *note_of(block) = after;
    if (before.size != 0) {
        live_bytes = live_bytes - before.size + size;
        write_call('r', after);
    } else {
        introduce(note_of(block));
    }
    writing = false;
}

/* A free that goes unrecorded only leaves its block live in the trace. */
void record_free(const char *prefix, uint64_t block)
{
    if (!begin(prefix))
        return;
    block_note note = *note_of(block);
    note_of(block)->size = 0;
    live_bytes -= note.size;
    if (note.size != 0)
        write_call('f', note);
    writing = false;
}

void finish_recording(void)
{
    if (writing || !*flag_of_this_process())
        return;
    writing = true;
    trim_trace();
    writing = false;
}
