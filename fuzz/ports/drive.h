/* Drives a port through its own names, and judges each result. */
#ifndef FUZZ_PORTS_DRIVE_H
#define FUZZ_PORTS_DRIVE_H

#include "input.h"

enum { RAM_BYTES = 1 << 16 };

/* `resize` and `take_aligned` may be NULL. `between` is given a byte, and does what only that
 * port's system can. `judge_call` is told whether a request failed on an undamaged heap. */
typedef struct {
    void *(*take)(size_t size);
    void *(*take_zeroed)(size_t count, size_t size);
    void *(*take_aligned)(size_t alignment, size_t size);
    void *(*resize)(void *ptr, size_t size);
    void (*give)(void *ptr);
    void (*between)(uint8_t choice);
    void (*judge_call)(bool refused, size_t room);
} port;

extern uint8_t ram[RAM_BYTES];
extern int lock_depth;

/* No byte of `ram` may be touched until it has been given. */
void start_input(const port *driven);
void give_memory(size_t offset, size_t size);
void drive(input *in);

/* The port's hook calls the first. The second is called from inside the port, and may cut in. */
void note_fault(tagheap_status status);
void inside_a_call(void);

#endif
