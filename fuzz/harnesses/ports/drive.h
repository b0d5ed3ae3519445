/* Drives a port through its own names, and judges each result. */
#ifndef FUZZ_PORTS_DRIVE_H
#define FUZZ_PORTS_DRIVE_H

#include "input/input.h"
#include "program.h"

void start_input(const port *next);
void drive(input *in);

/* The port's hooks call these. */
void note_fault(tagheap_status status);
bool make_room(size_t alignment);

/* This is called from inside the port, and may cut in. */
void inside_a_call(void);

#endif
