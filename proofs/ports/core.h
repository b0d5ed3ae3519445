/* The library's contracts of containment, which the proof `contained` proves, and the ports' terms. */
// clang-format off
#include <errno.h>

/* The proofs are not told whether this build wipes. */
#ifndef TAGHEAP_DEBUG
extern const int any_choice;
#define WIPES (any_choice == 1)
#endif

#include "../../ports/heap/embedded.h"
#include "../contained.h"
#include "../../ports/tagheap_port.h"
#include "built_ins.h"
#include "../../spec/ports/banks.acsl"
