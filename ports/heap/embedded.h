/* Makes the copy of the library in a drop-in private to it, and builds it for one policy. */
#ifndef TAGHEAP_EMBEDDED
#define TAGHEAP_EMBEDDED

#ifndef TAGHEAP_ONLY_POLICY
#ifdef TAGHEAP_PORT_POLICY
#define TAGHEAP_ONLY_POLICY TAGHEAP_PORT_POLICY
#else
#define TAGHEAP_ONLY_POLICY TAGHEAP_SEGREGATED_FIT
#endif
#endif

#ifdef __ELF__
#define OWN_SECTION __attribute__((section(".text.tagheap." TAGHEAP_QUOTED(__COUNTER__))))
#else
#define OWN_SECTION
#endif
#define PUBLIC static OWN_SECTION
#pragma GCC diagnostic ignored "-Wunused-function"

#endif
