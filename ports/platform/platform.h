/* Chooses the platform. Each supplies all that interface.h declares. */
#ifndef TAGHEAP_PLATFORM_PLATFORM_H
#define TAGHEAP_PLATFORM_PLATFORM_H

#include "interface.h"

#ifdef TAGHEAP_FOR_FREERTOS
#include "freertos.h"
#else
#include "libc_alone.h"
#endif

#endif
