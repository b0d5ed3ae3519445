/* The library's contracts of containment, which the proof `contained` proves, and the ports' terms. */
// clang-format off
#include "../../ports/heap/embedded.h"
#include "../contained.h"
#include "../../ports/tagheap_port.h"
#include "built_ins.h"
#include "../../spec/ports/banks.acsl"
