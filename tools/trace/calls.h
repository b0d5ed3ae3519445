/* An allocation trace in memory. */
#ifndef TRACE_CALLS_H
#define TRACE_CALLS_H

#include <stddef.h>
#include <stdint.h>

enum { MAX_TRACE_LINES = 100000000, MAX_ALIGNMENT_SHIFT = 31 };

typedef struct {
    uint64_t size;
    uint32_t slot : 27; /* stands for the id; slot 0 always holds NULL */
    uint32_t shift : 5; /* an allocation is aligned to 1 << shift */
    uint32_t line : 30;
    uint32_t kind : 2;
} trace_call;

enum { TRACE_ALLOC, TRACE_REALLOC, TRACE_FREE };

/* How the build that was recorded turns the program's calls into the library's. All zeros is one that
 * passes them on as they are. */
typedef struct {
    uint64_t lead, tail; /* the bytes that a debug build adds before and after each block's data */
    uint64_t moves_at;   /* it moves a block itself to make it larger, to a multiple of this */
} recorded_build;

typedef struct {
    trace_call *calls;
    size_t count, slots;
    uint64_t lines;
    uint64_t peak_bytes;    /* the most requested bytes live at once; stops at UINT64_MAX */
    size_t peak_calls;      /* how many calls lead up to that */
    unsigned largest_shift; /* of any call */
    size_t
        device_alignment; /* TAGHEAP_ALIGNMENT where it was recorded; 0 if the file does not say */
    const char *format, *remedy; /* and how to record it again, whole */
    /* What in a log was not a call that could be used. */
    uint64_t skipped_lines, unmatched_frees, missed_frees, failed_requests, untraced_results,
        unread_calls;
    /* The first sign that the program needs more than the calls show, or NULL. */
    const char *doubt;
    uint64_t doubt_line;
    recorded_build build;
} trace;

#endif
