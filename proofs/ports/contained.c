/* The ports on any bytes, from the library's contracts of containment. */
// clang-format off
#include "any_build.h"
#include "../contained.h"
#include "terms.h"
#include "../../spec/ports/banks.acsl"
#include "../../spec/lemmas/chain.acsl"
#include "shared_code.h"
#include "../clients/any_bytes_from_reset.h"
