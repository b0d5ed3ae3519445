/* A stand-in, as reent.h beside it is. */
#ifndef STAND_IN_MALLOC_H
#define STAND_IN_MALLOC_H

#include <stddef.h>

struct mallinfo {
    size_t arena, ordblks, usmblks, uordblks, fordblks;
};

#endif
