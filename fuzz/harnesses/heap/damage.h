/* The second harness: damages a heap, and judges the checker. */
#ifndef FUZZ_DAMAGE_H
#define FUZZ_DAMAGE_H

#include "oracles/session.h"

void run_damage(session *s, input *in);

#endif
