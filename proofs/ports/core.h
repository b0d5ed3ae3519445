/* The library's contracts of containment, which the proof `contained` proves, and the ports' terms. */
// clang-format off
#include "../../ports/heap/embedded.h"
#include "../contained.h"
#include "../../ports/tagheap_port.h"
#include "../../spec/ports/banks.acsl"

/* Built-ins that Frama-C does not know. Only trusted functions call them. */
void *__atomic_exchange_n(void *volatile *at, void *value, int order);
void __atomic_signal_fence(int order);
void __builtin_trap(void);
