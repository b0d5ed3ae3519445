/* The library's calls. A drop-in has them inside it, and a two-file port links to tagheap.c. */
#ifndef TAGHEAP_BASE_LIBRARY_H
#define TAGHEAP_BASE_LIBRARY_H

#include "names.h"

#ifdef TAGHEAP_EMBEDDED
#include "calls/aligned_alloc.h"
#include "calls/free.h"
#include "calls/init.h"
#include "calls/realloc.h"
#include "calls/stats.h"
#include "calls/status.h"
#include "check/check.h"
#endif

#endif
