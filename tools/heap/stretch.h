/* A stretch of a region. Together they tile it. */
#ifndef HEAP_STRETCH_H
#define HEAP_STRETCH_H

#include <stddef.h>

typedef enum { BOOKKEEPING, LIVE, FREE, UNREADABLE, STRETCH_KINDS } stretch_kind;
typedef void stretch_visitor(void *context, size_t offset, size_t bytes, stretch_kind kind);

static inline const char *stretch_name(stretch_kind kind)
{
    static const char *const names[STRETCH_KINDS] = {"bookkeeping", "live", "free", "unreadable"};
    return names[kind];
}

#endif
