/* A stand-in, and no part of newlib: only the names that the port uses, for builds on the host. */
#ifndef STAND_IN_REENT_H
#define STAND_IN_REENT_H

#include <stddef.h>

struct _reent {
    int _errno;
};
extern struct _reent *_impure_ptr;
#define _REENT _impure_ptr
#define __errno_r(caller) ((caller)->_errno)

void __malloc_lock(struct _reent *caller);
void __malloc_unlock(struct _reent *caller);
void *_sbrk_r(struct _reent *caller, ptrdiff_t more);

#ifndef __PICOLIBC__
void *_malloc_r(struct _reent *, size_t), *_calloc_r(struct _reent *, size_t, size_t);
void *_realloc_r(struct _reent *, void *, size_t), *_reallocf_r(struct _reent *, void *, size_t);
void *_memalign_r(struct _reent *, size_t, size_t);
void _free_r(struct _reent *, void *), _cfree_r(struct _reent *, void *);
void __malloc_update_mallinfo(void);
#endif

#endif
