/* Containment and the lock, for tagheap_malloc.c as it is by default: on newlib, with sbrk. */
// clang-format off
#define __NEWLIB__ 1
#include "core.h"
#include "../../spec/ports/sbrk.acsl"
#include <tagheap_malloc.c>
#include "options.h"
#include "../../spec/ports/given.acsl"
#include "../../spec/ports/growth.acsl"
#include "../../spec/ports/malloc.acsl"
