/* tagheap_malloc.c on the host, against the stand-in headers in tests/newlib. */
#define __NEWLIB__ 1
#include "malloc_names.h"

#include "tagheap_malloc.c" // NOLINT(bugprone-suspicious-include)

void restart_port(void)
{
    home = (tagheap_bank){0};
    taken = 0;
#if NAMES_BANKS
    historian = NULL;
#endif
#if DEBUGS
    longest_lead = 0;
    next_slice.heap = NULL;
#endif
}
