/* trusted.h has the functions. */
#define taskSCHEDULER_NOT_STARTED 1
