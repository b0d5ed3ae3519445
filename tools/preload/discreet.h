/* Input and output that the program does not notice. */
#ifndef PRELOAD_DISCREET_H
#define PRELOAD_DISCREET_H

#include <signal.h>

typedef struct {
    sigset_t mask, pending;
    int cancel_state;
} discretion;

/* Between these no handler runs, the thread cannot be cancelled, and a write that fails raises no
 * signal. */
void begin_discreetly(discretion *saved);
void end_discreetly(const discretion *saved);

/* Writes a line to standard error without allocating. */
__attribute__((format(printf, 1, 2))) void say(const char *format, ...);

#endif
