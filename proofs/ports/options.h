/* The contracts of all that a drop-in's options and its kind of block bring with them. */
// clang-format off
#include "../../spec/ports/heap.acsl"
#include "../../spec/ports/blocks.acsl"
#ifdef HAS_HISTORY
#include "../../spec/ports/history.acsl"
#endif
#ifdef TAGHEAP_BANKS
#include "../../spec/ports/named.acsl"
#endif
#ifdef TAGHEAP_DEBUG
#include "../../spec/ports/debug.acsl"
#endif
#if defined(TAGHEAP_BANKS) || defined(TAGHEAP_DEBUG)
/*@ assigns \nothing; */
const char *PORT(status_text)(tagheap_status status);
#endif
