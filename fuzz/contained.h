/* The oracles for a damaged heap: what must hold whatever bytes the region holds. */
#ifndef FUZZ_CONTAINED_H
#define FUZZ_CONTAINED_H

#include "session.h"

/* Brackets one call that may write to the region. `refused` says that it reported a failure. */
void before_call(session *s);
void after_call(session *s, bool refused);

/* A result of `size` bytes must be NULL, or aligned and inside the region. */
void expect_inside(session *s, const void *ptr, size_t size);

/* Before the call, the block now at `ptr` must have looked free in every way that a guard tests. */
void expect_was_free(session *s, const void *ptr);

/* Makes every call that takes a const heap. */
void judge_inspection(session *s);

#endif
