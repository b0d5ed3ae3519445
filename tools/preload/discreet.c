#include "discreet.h"

#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

void begin_discreetly(discretion *saved)
{
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &saved->mask);
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &saved->cancel_state);
    sigpending(&saved->pending);
}

static void withdraw(const discretion *saved, int number)
{
    sigset_t one;
    sigemptyset(&one);
    sigaddset(&one, number);
    if (!sigismember(&saved->pending, number))
        sigtimedwait(&one, NULL, &(struct timespec){0});
}

void end_discreetly(const discretion *saved)
{
    withdraw(saved, SIGXFSZ);
    withdraw(saved, SIGPIPE);
    pthread_setcancelstate(saved->cancel_state, NULL);
    pthread_sigmask(SIG_SETMASK, &saved->mask, NULL);
}

void say(const char *format, ...)
{
    char line[512] = "tagheap: ";
    size_t length = strlen(line);
    va_list args;
    va_start(args, format);
    vsnprintf(line + length, sizeof line - length - 1, format, args);
    va_end(args);
    length = strlen(line);
    line[length] = '\n';
    discretion saved;
    begin_discreetly(&saved);
    ssize_t written = write(STDERR_FILENO, line, length + 1);
    (void)written; /* if that fails, there is nowhere to say so */
    end_discreetly(&saved);
}
