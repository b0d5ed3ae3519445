/* What the proofs assume of newlib's lock and sbrk. */
#include <errno.h>

struct _reent;
extern struct _reent *_impure_ptr;
#define _REENT _impure_ptr
#define __errno_r(caller) errno

/*@ LOCKS; */
void __malloc_lock(struct _reent *caller);
/*@ UNLOCKS; */
void __malloc_unlock(struct _reent *caller);

#ifdef GIVES_MEMORY
#define IS_GIVEN (more > 0 && \result != \null && address(\result) != UINTPTR_MAX)
/*@ requires more >= 0; GIVES_MEMORY(\result, more); assigns \nothing; */
void *_sbrk_r(struct _reent *caller, ptrdiff_t more);
#endif
long _write_r(struct _reent *caller, int file, const void *bytes, size_t count);
