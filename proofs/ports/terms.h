/* The terms that both proofs of the shared code have. */
// clang-format off
#include "../../spec/ports/world.acsl"
#include "../../ports/platform/interface.h"
#include "../../ports/banks/sums.h"
#include "../../spec/ports/state.acsl"
