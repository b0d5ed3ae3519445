/* One lock, which nothing holds across a fork. It lies in a page that the kernel gives a child as
 * zeros, so there it is simply open, and no order among fork handlers can deadlock. */
#ifndef PRELOAD_LOCK_H
#define PRELOAD_LOCK_H

#include <stdbool.h>

#define THREAD_LOCAL _Thread_local __attribute__((tls_model("initial-exec")))

/* False if this thread has it already, and so is in a signal handler. Then do not unlock. */
bool lock(void);
void unlock(void);

/* A flag in the same page: false until this very process sets it. A child of vfork shares it. */
bool *flag_of_this_process(void);

/* For a kernel that cannot wipe the page. It may allocate. */
void ensure_wiping(void);

#endif
