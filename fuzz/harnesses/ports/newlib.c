/* The little of newlib that the malloc family links to. */
#include <reent.h>

static struct _reent caller;
struct _reent *_impure_ptr = &caller;
