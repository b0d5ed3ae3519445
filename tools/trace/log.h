/* Turns the events of a log into calls, and counts what does not add up. */
#ifndef TRACE_LOG_H
#define TRACE_LOG_H

#include "builder.h"
#include "formats.h"

bool read_log_line(builder *b, line_parser *parse, log_state *state);

#endif
