/* Turns the events of a log into calls, and counts what does not add up. */
#ifndef TRACE_LOG_H
#define TRACE_LOG_H

#include "builder.h"
#include "formats.h"

/* For a log_state whose context is the builder. It sets has_failed once it has complained. */
void hear_event(log_state *state, log_event event);

#endif
