/* The names harness, with the banks that the program's hook gives in place of sbrk. */
#define GIVES_BANKS 1
#define TAGHEAP_LIBC_RECORD 1
#define TAGHEAP_BANKS 1
#include "names.c" // NOLINT(bugprone-suspicious-include)
