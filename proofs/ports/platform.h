/* One platform, against the contracts of ports/platform/interface.h. */
// clang-format off
#define TAGHEAP_EMBEDDED
#define TAGHEAP_MAY_GROW
extern int last_error;
#include "../../ports/base/config.h"
#include "../../ports/base/names.h"
#include "../../spec/arithmetic.acsl"
#include "../../spec/lemmas/triggers.acsl"
#include "../../spec/handle.acsl"
#include "../../spec/ports/world.acsl"
#include "system/trusted.h"
#include "../../ports/platform/platform.h"
