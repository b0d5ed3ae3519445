/* The proof of containment: the same sources, with no model of the heap. prove.sh reads this from
 * a copy in which, above src/region/, the comments marked @ are off and those marked % are on. */
// clang-format off
#include "../src/region/layout.h"

#include "../spec/lemmas/triggers.acsl"
#include "../spec/arithmetic.acsl"
#include "../spec/handle.acsl"
#include "../spec/containment.acsl"

#include "../src/check/verdict.h"
#include "../spec/lemmas/arithmetic.acsl"
#include "../spec/lemmas/ranges.acsl"

#include "../src/tagheap.c"
