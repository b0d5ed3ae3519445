/* The proof of containment: the same sources, with no model of the heap. The runner reads this from
 * a copy in which, above src/region/, the comments marked @ are off and those marked % are on. */
// clang-format off
#include "contained.h"

#include "../src/tagheap.c"
