/* heap_tagheap.c on the host, against the stand-in headers in tests/. */
#define __NEWLIB__ 1
#include "malloc_names.h"

#include "heap_tagheap.c" // NOLINT(bugprone-suspicious-include)

void restart_port(void)
{
    vPortHeapResetState();
}
