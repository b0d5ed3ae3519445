/* The third harness: a program with bugs, which damages its heap and keeps calling. */
#ifndef FUZZ_MISTAKES_H
#define FUZZ_MISTAKES_H

#include "oracles/session.h"

void run_mistakes(session *s, input *in, unsigned version);

#endif
