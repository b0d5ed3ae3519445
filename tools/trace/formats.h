/* The lines of each kind of log, where a block is known by its address and other text comes between. */
#ifndef TRACE_FORMATS_H
#define TRACE_FORMATS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    enum {
        NO_CALL,
        REQUEST,  /* `old` became `size` bytes at `address`; either may be 0, for NULL */
        UNTRACED, /* an allocation that succeeded, at an address that the log does not give */
        RELEASE,  /* of `old` */
        RESTART,  /* the device began again, with a heap of that `alignment` */
        BUILD,    /* `old`, `size` and `alignment` are the fields of a recorded_build */
        LOSS,     /* `size` calls cannot be read, for the `cause` given */
    } kind;
    uint64_t old, address, size, alignment;
    const char *cause;
    uint64_t label; /* on a serial port, one bit that stands for the word before the call */
    uint64_t line;  /* of an UNTRACED call, if that is not the line being read */
} log_event;

enum { MAX_UNFINISHED = 256, MAX_CHILDREN = 1024 };

/* A call whose result comes on a later line. */
typedef struct {
    uint64_t thread;
    unsigned depth;
    log_event call;
} unfinished_call;

typedef struct log_state {
    void (*hear)(struct log_state *state, log_event event);
    void *context; /* NULL in the first look */
    /* What a first look at the log has shown: the labels of allocations, how many more are in upper
     * case than in lower, and which of ltrace's ids are other processes. */
    struct {
        uint64_t labels, children[MAX_CHILDREN];
        long upper_case;
        size_t child_count;
    } known;
    uint64_t line;       /* the number of the one being read */
    uint64_t process;    /* Valgrind's first; the last of ltrace's ids to exit */
    unsigned requests;   /* on this line, in the first look */
    uint32_t sequence;   /* the recorder's next */
    const char *pending; /* why a call would be lost if the log ended here */
    size_t unfinished_count, exits;
    unfinished_call unfinished[MAX_UNFINISHED];
} log_state;

/* Tells state->hear of each call on the line. False for a line that is not of the format. */
typedef bool line_parser(log_state *state, const char *text);

line_parser parse_recorder, parse_mbed, parse_serial_addresses,
    parse_serial_ids;                                   /* device_logs.c */
line_parser parse_mtrace, parse_valgrind, parse_ltrace; /* host_logs.c */

#define CUT_CALL "a call is cut short or garbled"

static inline bool tell(log_state *state, log_event event)
{
    state->hear(state, event);
    return true;
}

static inline bool lose(log_state *state, const char *cause)
{
    return tell(state, (log_event){LOSS, .size = 1, .cause = cause});
}

#endif
