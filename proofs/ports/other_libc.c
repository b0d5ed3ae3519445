/* A C library that is not known, with the program's banks. */
#include "platform.h"
