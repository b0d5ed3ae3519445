/* The library's own ways to read and search a heap. They are inline, so a two-file port has them too. */
#ifndef TAGHEAP_BASE_INTERNALS_H
#define TAGHEAP_BASE_INTERNALS_H

#include "library.h"

#include "fit/policy.h"

#endif
