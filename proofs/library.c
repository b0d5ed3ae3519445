/* What Frama-C reads: the shipped sources, after the definitions that their contracts use. */
// clang-format off
#include "../src/core/layout.h"

#include "../spec/arithmetic.acsl"
#include "../spec/model.acsl"
#include "../spec/tally.acsl"
#include "../spec/invariant.acsl"
#include "../spec/block_steps.acsl"
#include "../spec/list_steps.acsl"
#include "../spec/effects.acsl"
#include "../spec/pointers.acsl"
#include "../spec/alignment.acsl"
#include "../spec/survey.acsl"

#include "../src/tagheap.c"

#include "clients/no_alias.c"
#include "clients/survival.c"
#include "clients/whole_heap.c"
