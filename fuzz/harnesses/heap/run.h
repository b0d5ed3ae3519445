/* Runs one input, in the harness that it names. */
#ifndef FUZZ_RUN_H
#define FUZZ_RUN_H

#include "input/input.h"

/* False if its version or policy is unknown. A failure does not return. */
bool run_input(const uint8_t *bytes, size_t count);

/* How many calls and mistakes all inputs so far have made, leaving out the oracles' own calls. */
unsigned long long calls_made(void);

#endif
