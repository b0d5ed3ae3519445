/* What the options add, under names that begin with the port's. */
#ifndef TAGHEAP_NAMES_EXTRAS_H
#define TAGHEAP_NAMES_EXTRAS_H

#if NAMES_BANKS
#include "../heap/named.h"
#endif
#if DEBUGS
#include "../debug/inspect.h"
#endif

#if NAMES_BANKS || DEBUGS
EXPORT(PORT(status_text)) const char *PORT(status_text)(tagheap_status status)
{
    const char *text = status == TAGHEAP_OVERRUN ? "the bytes after the block are overwritten"
                                                 : tagheap_port_status_text(status);
    return text != NULL ? text : tagheap_status_text(status);
}
#endif

#endif
