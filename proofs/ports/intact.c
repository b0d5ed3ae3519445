/* The ports with one bank and an intact heap, from the library's contracts of correctness. */
// clang-format off
#include "any_build.h"
#include "../correct.h"
#include "terms.h"
#include "../../spec/ports/intact.acsl"
#include "../../spec/lemmas/pages.acsl"
#include "shared_code.h"
#include "../clients/intact_from_reset.h"
