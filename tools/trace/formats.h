/* The lines of each kind of log, where a block is known by its address and other text comes between. */
#ifndef TRACE_FORMATS_H
#define TRACE_FORMATS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    enum {
        NO_CALL,  /* a line of the format that completes no call */
        REQUEST,  /* `old` became `size` bytes at `address`; either may be 0, for NULL */
        UNTRACED, /* an allocation that succeeded, at an address that the log does not give */
        RELEASE,  /* of `old` */
        RESTART,  /* the device began again, with a heap of that `alignment` */
        LOSS,     /* `size` lines are missing before this one */
    } kind;
    uint64_t old, address, size, alignment;
} log_event;

enum { MAX_UNFINISHED = 256 };

/* A call whose result comes on a later line. */
typedef struct {
    uint64_t thread;
    unsigned depth;
    log_event call;
} unfinished_call;

typedef struct {
    uint64_t process;  /* Valgrind's first */
    uint32_t sequence; /* the recorder's next */
    bool damaged_line; /* the recorder's last failed its checksum */
    size_t unfinished_count;
    unfinished_call unfinished[MAX_UNFINISHED];
} log_state;

/* False for a line that is not of the format. `event` starts as zeros. */
typedef bool line_parser(log_state *state, const char *text, log_event *event);

line_parser parse_recorder, parse_mbed, parse_serial_addresses,
    parse_serial_ids;                                   /* device_logs.c */
line_parser parse_mtrace, parse_valgrind, parse_ltrace; /* host_logs.c */

#endif
