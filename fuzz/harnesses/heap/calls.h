/* The first harness: makes each call, and judges its result by the model. */
#ifndef FUZZ_CALLS_H
#define FUZZ_CALLS_H

#include "oracles/session.h"

void run_call(session *s, call next);

#endif
