/* The terms of the library's contracts of correctness, which the proof `correct` proves. */
// clang-format off
#include "../../ports/heap/embedded.h"
#include "../correct.h"
#include "../../ports/tagheap_port.h"
#include "built_ins.h"
#include "../../spec/ports/intact/terms.acsl"
