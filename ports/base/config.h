/* Every option, as a constant. The compiler folds them, even at -O0. The proofs are not told their
 * values, and so cover every build at once. */
#ifndef TAGHEAP_BASE_CONFIG_H
#define TAGHEAP_BASE_CONFIG_H

#ifdef TAGHEAP_FOR_FREERTOS
/* The kernel's headers come first, since FreeRTOSConfig.h may set an option. As in the kernel's own
 * files, an MPU port is to call the kernel and not its wrappers. */
#define MPU_WRAPPERS_INCLUDED_FROM_API_FILE
#include "FreeRTOS.h"
#include "task.h"
#undef MPU_WRAPPERS_INCLUDED_FROM_API_FILE
#endif

/* Which C library this is. picolibc defines newlib's name too. */
#if !defined(TAGHEAP_NO_LIBC) &&                                                                   \
    (!defined(TAGHEAP_FOR_FREERTOS) || defined(TAGHEAP_FREERTOS_MALLOC))
#if __has_include(<errno.h>)
#include <errno.h>
#endif
#if defined(__PICOLIBC__)
#define TAGHEAP_ON_PICOLIBC
#elif defined(__NEWLIB__)
#define TAGHEAP_ON_NEWLIB
#endif
#endif

/* A drop-in has its own copy of the library, built for one policy. */
#if defined(TAGHEAP_EMBEDDED) && !defined(TAGHEAP_ONLY_POLICY)
#ifdef TAGHEAP_PORT_POLICY
#define TAGHEAP_ONLY_POLICY TAGHEAP_PORT_POLICY
#else
#define TAGHEAP_ONLY_POLICY TAGHEAP_SEGREGATED_FIT
#endif
#endif

#include "../tagheap_port.h"

#if !defined(TAGHEAP_EMBEDDED) &&                                                                  \
    (defined(TAGHEAP_DEBUG) || defined(TAGHEAP_BANKS) || defined(TAGHEAP_FREERTOS_MALLOC))
#error "these options are for tagheap_malloc.c and heap_tagheap.c"
#endif
#ifndef TAGHEAP_MAX_BANKS
#define TAGHEAP_MAX_BANKS 32
#endif
#ifndef TAGHEAP_DEBUG_FRAMES
#define TAGHEAP_DEBUG_FRAMES 1
#elif TAGHEAP_DEBUG_FRAMES < 1 || TAGHEAP_DEBUG_FRAMES > 16
#error "TAGHEAP_DEBUG_FRAMES must be from 1 to 16"
#endif
#ifndef TAGHEAP_FREERTOS_MAX_REGIONS
#define TAGHEAP_FREERTOS_MAX_REGIONS 8
#endif

/* A flag is set if the preprocessor replaces its name. */
#define TAGHEAP_IS_SET(flag) (sizeof #flag != sizeof TAGHEAP_QUOTED_AS_IS(flag))
#ifndef TAGHEAP_OPTION
#define TAGHEAP_OPTION(name, value) enum { name = (value) }
#endif

TAGHEAP_OPTION(option_debug, TAGHEAP_IS_SET(TAGHEAP_DEBUG));
TAGHEAP_OPTION(option_frames, TAGHEAP_DEBUG_FRAMES);
TAGHEAP_OPTION(option_banks, TAGHEAP_IS_SET(TAGHEAP_BANKS));
TAGHEAP_OPTION(option_max_banks, TAGHEAP_MAX_BANKS);
TAGHEAP_OPTION(option_policy, TAGHEAP_PORT_POLICY);
TAGHEAP_OPTION(option_freertos, TAGHEAP_IS_SET(TAGHEAP_FOR_FREERTOS));
TAGHEAP_OPTION(option_newlib, TAGHEAP_IS_SET(TAGHEAP_ON_NEWLIB));
TAGHEAP_OPTION(option_nano, TAGHEAP_IS_SET(_NANO_MALLOC) | TAGHEAP_IS_SET(_NANO_FORMATTED_IO));
TAGHEAP_OPTION(option_zeroes, TAGHEAP_IS_SET(TAGHEAP_ON_PICOLIBC)); /* malloc's result */
TAGHEAP_OPTION(option_big_endian, __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);

/* The hooks and extras of the two ports differ only in how their names begin. */
#ifdef TAGHEAP_FOR_FREERTOS
#define TAGHEAP_OWN(name) tagheap_freertos_##name
TAGHEAP_OPTION(option_record, TAGHEAP_IS_SET(TAGHEAP_FREERTOS_RECORD));
TAGHEAP_OPTION(option_alignment, portBYTE_ALIGNMENT);
TAGHEAP_OPTION(option_max_regions, TAGHEAP_FREERTOS_MAX_REGIONS);
TAGHEAP_OPTION(option_array,
               TAGHEAP_IS_SET(configTOTAL_HEAP_SIZE) & !TAGHEAP_IS_SET(TAGHEAP_FREERTOS_HEAP_5));
#else
#define TAGHEAP_OWN(name) tagheap_libc_##name
TAGHEAP_OPTION(option_record, TAGHEAP_IS_SET(TAGHEAP_LIBC_RECORD));
TAGHEAP_OPTION(option_alignment, 1);
TAGHEAP_OPTION(option_max_regions, 0);
TAGHEAP_OPTION(option_array, TAGHEAP_IS_SET(TAGHEAP_HEAP_BYTES) & TAGHEAP_IS_SET(TAGHEAP_EMBEDDED));
#endif

/* A debug build overwrites what is freed in any case. */
#if defined(TAGHEAP_FOR_FREERTOS) && configHEAP_CLEAR_MEMORY_ON_FREE == 1
TAGHEAP_OPTION(option_wipe, !option_debug);
#else
TAGHEAP_OPTION(option_wipe, TAGHEAP_IS_SET(TAGHEAP_WIPE) & !option_debug);
#endif

/* Both work on freed memory, which AddressSanitizer would take for the program's fault. */
#if !defined(TAGHEAP_NO_POISON) &&                                                                 \
    (defined(TAGHEAP_DEBUG) || defined(TAGHEAP_WIPE) ||                                            \
     (defined(configHEAP_CLEAR_MEMORY_ON_FREE) && configHEAP_CLEAR_MEMORY_ON_FREE == 1))
#define TAGHEAP_NO_POISON
#endif

/* What follows from those. A port moves a block itself where the library would lose its alignment. */
TAGHEAP_OPTION(option_linker_symbols, !(option_freertos | TAGHEAP_IS_SET(TAGHEAP_EMBEDDED)));
TAGHEAP_OPTION(option_banks_hook, !(option_freertos | option_array));
TAGHEAP_OPTION(option_sbrk, (option_newlib | option_zeroes) & option_banks_hook &
                                TAGHEAP_IS_SET(TAGHEAP_MAY_GROW));
TAGHEAP_OPTION(option_view, option_freertos | option_linker_symbols | option_banks);
TAGHEAP_OPTION(option_moves, option_debug | (option_alignment > TAGHEAP_ALIGNMENT));

#if defined(TAGHEAP_FOR_FREERTOS) && !(tskKERNEL_VERSION_MAJOR == 10 && tskKERNEL_VERSION_MINOR < 4)
/* An MPU port keeps the heap's code and, from kernel 10.4 on, its data from unprivileged tasks. */
#define TAGHEAP_DATA PRIVILEGED_DATA
#else
#define TAGHEAP_DATA
#endif
#if defined(TAGHEAP_FOR_FREERTOS) && portUSING_MPU_WRAPPERS == 1
#define TAGHEAP_CODE(section_name) PRIVILEGED_FUNCTION
#elif defined(__ELF__)
/* A section each, so that --gc-sections drops what is not called, even without -ffunction-sections. */
#define TAGHEAP_CODE(section_name) __attribute__((section(".text." section_name)))
#else
#define TAGHEAP_CODE(section_name)
#endif

#endif
