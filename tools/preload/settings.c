#include "settings.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "discreet.h"
#include "policy_names.h"

static char trace_variable[2 * PATH_MAX + 32];

static const char *setting(const char *name)
{
    const char *value = secure_getenv(name);
    return value != NULL && value[0] != '\0' ? value : NULL;
}

static const char *read_trace_prefix(void)
{
    static char directory[PATH_MAX];
    const char *prefix = setting("TAGHEAP_TRACE");
    if (prefix == NULL)
        return NULL;
    bool relative = prefix[0] != '/' && getcwd(directory, sizeof directory) != NULL;
    snprintf(trace_variable, sizeof trace_variable, "TAGHEAP_TRACE=%s%s%.*s",
             relative ? directory : "", relative ? "/" : "", PATH_MAX, prefix);
    return strchr(trace_variable, '=') + 1;
}

settings read_settings(void)
{
    settings given = {TAGHEAP_SEGREGATED_FIT, .trace_prefix = read_trace_prefix()};
    const char *text = setting("TAGHEAP_POLICY");
    if (text != NULL && !parse_policy(text, &given.policy)) {
        say("TAGHEAP_POLICY=%s is not first, best, worst, segregated or bounded", text);
        _exit(2);
    }
    text = setting("TAGHEAP_CHECK");
    if (text != NULL && text[strspn(text, "0123456789")] != '\0') {
        say("TAGHEAP_CHECK=%s is not a number of calls", text);
        _exit(2);
    }
    given.check_every = text != NULL ? strtoull(text, NULL, 10) : 0;
    text = setting("TAGHEAP_STATS");
    given.wants_stats = text != NULL && strcmp(text, "0") != 0;
    return given;
}

/* Not putenv, which shells replace with one of their own. */
void export_trace_prefix(void)
{
    for (char **entry = environ; trace_variable[0] != '\0' && *entry != NULL; entry++)
        if (strncmp(*entry, trace_variable, sizeof "TAGHEAP_TRACE") == 0)
            *entry = trace_variable;
}
