/* errno is no part of any bank. */
#ifndef PROOF_ERRNO_H
#define PROOF_ERRNO_H
extern int last_error;
#define errno last_error
#define ENOMEM 12
#define EINVAL 22
#endif
