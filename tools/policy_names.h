/* The policies as users spell them. */
#ifndef POLICY_NAMES_H
#define POLICY_NAMES_H

#include <string.h>
#include <strings.h>

#include "tagheap.h"

enum { POLICIES = TAGHEAP_BOUNDED_FIT + 1 };

static inline const char *policy_name(tagheap_policy policy)
{
    static const char *const names[POLICIES] = {"first", "best", "worst", "segregated", "bounded"};
    return names[policy];
}

/* Takes "best", "best-fit" or "best_fit", in either case. */
static inline bool parse_policy(const char *text, tagheap_policy *policy)
{
    for (int i = 0; i < POLICIES; i++) {
        const char *name = policy_name((tagheap_policy)i);
        if (strncasecmp(text, name, strlen(name)) != 0)
            continue;
        const char *rest = text + strlen(name);
        *policy = (tagheap_policy)i;
        return *rest == '\0' || strcasecmp(rest, "-fit") == 0 || strcasecmp(rest, "_fit") == 0;
    }
    return false;
}

#endif
