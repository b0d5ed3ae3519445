/* All that containment says of the library. */
// clang-format off
#include "../src/region/layout.h"

#include "../spec/lemmas/triggers.acsl"
#include "../spec/arithmetic.acsl"
#include "../spec/handle.acsl"
#include "../spec/contained/calls.acsl"

#include "../src/check/verdict.h"
#include "../spec/lemmas/arithmetic.acsl"
#include "../spec/contained/steps.acsl"
