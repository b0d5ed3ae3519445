/* Breaks one invariant of a heap by hand, and keeps all the others where that can be done. */
#ifndef FUZZ_SURGERY_H
#define FUZZ_SURGERY_H

#include "oracles/session.h"

/* The order is part of the input encoding. */
typedef enum {
    BREAK_FENCE,
    BREAK_HEADER,
    BREAK_FOOTER,
    BREAK_MERGING,
    BREAK_LIVE_MAP,
    BREAK_COUNTER,
    BREAK_CLASS_MAP,
    BREAK_LINK,
    BREAK_BACK_LINK,
    BREAK_CYCLE,
    BREAK_CLASS,
    BREAK_ORDER,
    BREAK_LISTING,
    BREAK_RING,
    BREAKAGES
} breakage;

/* What the checker must then report. The status is TAGHEAP_OK if this heap has no such part. */
typedef struct {
    tagheap_status status;
    size_t offset;
} diagnosis;

diagnosis break_invariant(session *s, breakage kind, unsigned pick);

/* Whether the invariant fixes the value of this word of the region. */
bool is_metadata(const session *s, size_t index);

#endif
