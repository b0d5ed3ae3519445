/* The definitions and lemmas that the contracts of correctness use. */
// clang-format off
#include "../src/region/layout.h"

#include "../spec/lemmas/triggers.acsl"
#include "../spec/arithmetic.acsl"
#include "../spec/handle.acsl"
#include "../spec/model.acsl"
#include "../spec/invariant.acsl"
#include "../spec/effects.acsl"
#include "../spec/calls.acsl"

#include "../spec/lemmas/arithmetic.acsl"
#include "../spec/lemmas/tally.acsl"
#include "../spec/lemmas/conclusions.acsl"
#include "../spec/lemmas/block_steps.acsl"
#include "../spec/lemmas/list_steps.acsl"
#include "../spec/lemmas/within_calls.acsl"
#include "../spec/lemmas/survey.acsl"
