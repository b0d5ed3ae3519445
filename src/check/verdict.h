/* What each part of the checker returns. */
#ifndef TAGHEAP_CHECK_VERDICT_H
#define TAGHEAP_CHECK_VERDICT_H

#include "../region/layout.h"

/* A status, the word that shows it (or 0), and what has been counted on the way. */
typedef struct {
    tagheap_status status;
    size_t index;
    size_t live_blocks;
    size_t free_blocks;
    size_t used_words;
} verdict;

/*@ assigns \nothing;
    ensures \result.status == status && \result.index == index; */
INLINE verdict judge(tagheap_status status, size_t index)
{
    verdict result = {status, index, 0, 0, 0};
    return result;
}

#endif
