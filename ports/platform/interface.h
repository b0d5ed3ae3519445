/* All that a platform must supply. The rest of a port is proved from these contracts alone, and each
 * platform is proved to keep them. A platform also gives the fault hook its default. */
#ifndef TAGHEAP_PLATFORM_INTERFACE_H
#define TAGHEAP_PLATFORM_INTERFACE_H

#include "../base/config.h"

/* newlib's state for the calling thread. It is NULL in a call by one of the kernel's names. */
typedef struct _reent *tagheap_caller;

typedef struct {
    void *start;
    size_t size;
} tagheap_span;

/*@ assigns locks;
    ensures locks == \old(locks) + 1; */
static inline void lock_heap(tagheap_caller caller);

/*@ requires locks == 1 && has_flag == 0;
    assigns locks;
    ensures locks == 0; */
static inline void unlock_heap(tagheap_caller caller);

/* Tells the program that a request has failed, by errno or by the kernel's hook. */
/*@ requires outside_the_lock: is_unlocked;
    assigns last_error; */
static inline void announce_failure(tagheap_caller caller);

/* The heap's memory, if that is fixed when the program is linked. Otherwise it starts at NULL. */
/*@ assigns \nothing;
    ensures \result.start != \null ==> is_memory(\result.start, \result.size);
    ensures option_array != 0 ==> suits_a_heap(\result.start, \result.size); */
static inline tagheap_span fixed_memory(void);

/* The project's sbrk. */
/*@ requires locked: locks == 1;
    assigns last_piece, last_asked, last_given, unavailable;
    ensures option_sbrk != 0 ==> moves_break{Pre, Post}(more, \result); */
static inline char *move_break(tagheap_caller caller, ptrdiff_t more);

/* For the kernel's trace macros. `size` includes the block's tags. */
/*@ assigns \nothing; */
static inline void trace_alloc(void *ptr, size_t size, size_t asked);
/*@ assigns \nothing; */
static inline void trace_free(void *ptr, size_t size);

/*@ assigns \nothing; */
static inline tagheap_caller this_thread(void);

/* Sets errno, if there is one, and returns what it was. */
/*@ assigns last_error; */
static inline int swap_errno(tagheap_caller caller, int code);

#endif
