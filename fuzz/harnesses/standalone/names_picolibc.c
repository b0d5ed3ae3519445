/* The names harness, under picolibc's rules. */
#define __PICOLIBC__ 1
#define TAGHEAP_LIBC_RECORD 1
#define TAGHEAP_WIPE 1
#define TAGHEAP_BANKS 1
#include "names.c" // NOLINT(bugprone-suspicious-include)
