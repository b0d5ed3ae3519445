/* picolibc, with sbrk. */
#define __PICOLIBC__ 1
#include "platform.h"
