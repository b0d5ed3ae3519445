/* The proof of correctness: the shipped sources, after the definitions that their contracts use. */
// clang-format off
#include "correct.h"

#include "../src/tagheap.c"

#include "clients/no_alias.c"
#include "clients/survival.c"
#include "clients/whole_heap.c"
