/* As much of newlib's header as the port uses. */
extern struct _reent *const _impure_ptr;
#define _REENT _impure_ptr
#define __errno_r(caller) errno
