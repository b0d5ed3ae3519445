/* errno is no part of any bank. */
extern int last_error;
#define errno last_error
#define ENOMEM 12
#define EINVAL 22
