/* A check that allocates nothing, and ends the firmware with the line's number, modulo 256. */
#ifndef TESTS_FIRMWARE_CHECK_H
#define TESTS_FIRMWARE_CHECK_H

#include <stdlib.h>

#define CHECK(claim) ((claim) ? (void)0 : _Exit(__LINE__ % 256 != 0 ? __LINE__ : 255))

#endif
