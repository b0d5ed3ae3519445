/* Tells a reader what an input did, and why it failed. */
#ifndef FUZZ_REPORT_H
#define FUZZ_REPORT_H

#include "session.h"

#define PRINTF_LIKE __attribute__((format(printf, 2, 3)))

/* From now on, print every call, and explain a crash or a hang as well as a failed judgement. */
void narrate(void);
/* Ends the process if the input that starts now takes too long. */
void limit_time(void);

PRINTF_LIKE void announce(session *s, const char *format, ...);
/* Adds to the line of the current call. */
__attribute__((format(printf, 1, 2))) void remark(const char *format, ...);
void show_pointer(const session *s, const void *ptr);
void expect_status(session *s, tagheap_status got, tagheap_status want);
PRINTF_LIKE _Noreturn void fail(const session *s, const char *format, ...);

#endif
