/* The TAGHEAP_ variables of the environment. */
#ifndef PRELOAD_SETTINGS_H
#define PRELOAD_SETTINGS_H

#include "tagheap.h"

typedef struct {
    tagheap_policy policy;
    unsigned long long check_every;
    bool wants_stats;
    const char *trace_prefix; /* an absolute path, or NULL */
} settings;

/* Exits with status 2 for a bad one. */
settings read_settings(void);
/* Passes the absolute path on, since a child may start in another directory. */
void export_trace_prefix(void);

#endif
