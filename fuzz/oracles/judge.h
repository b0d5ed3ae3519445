/* The oracles for an intact heap. Each fails the input if what it expects is not so. */
#ifndef FUZZ_JUDGE_H
#define FUZZ_JUDGE_H

#include "session.h"

/* Runs the checker, then compares blocks, payloads and statistics with the model. */
void judge_heap(session *s);

/* The end of the last payload, by the library's account, if that wastes no more than documented. */
uint8_t *judge_extent(session *s);

void take_snapshot(session *s);
void expect_snapshot(session *s);

#endif
