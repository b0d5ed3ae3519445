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
void expect_was_free(session *s, const void *ptr, size_t size);

/* A call that failed has at most taken so many blocks off their lists, which is two words each. */
void expect_only_unlisted(session *s, size_t blocks);

/* Makes every call that takes a const heap. */
void judge_inspection(session *s);

#endif
