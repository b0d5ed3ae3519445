/* A stand-in for picolibc's lock, over the stand-in for newlib's. */
#include <reent.h>

#define __LIBC_LOCK() __malloc_lock(_impure_ptr)
#define __LIBC_UNLOCK() __malloc_unlock(_impure_ptr)
