/* tagheap_malloc.c on the host, against the stand-in headers in tests/newlib. */
#define __NEWLIB__ 1
#include "malloc_names.h"

#include "tagheap_malloc.c" // NOLINT(bugprone-suspicious-include)

void restart_port(void)
{
    main_bank = (tagheap_bank){0};
    sbrk_bytes = failed_requests = 0;
    keep_history = NULL;
    longest_lead = last_serial = 0;
    restart_slices();
}
