/* newlib and newlib-nano, with sbrk. */
#define __NEWLIB__ 1
#include "platform.h"
