/* A firmware image that holds malloc and free, or what TAKE and GIVE name, with empty locks. */
#include <stddef.h>
#include <stdlib.h>

#ifndef TAKE
#define TAKE malloc
#define GIVE free
#endif
void *TAKE(size_t size);
void GIVE(void *ptr);

static int start(void)
{
    GIVE(TAKE(1));
    return 0;
}

/* At the start of the image, where count.c looks for it. */
__attribute__((section(".entry_points"), used)) static const struct {
    int (*start)(void);
    void *(*take)(size_t);
    void (*give)(void *);
} entry_points = {start, TAKE, GIVE};

extern char break_start[];
void *_sbrk(ptrdiff_t more);
void vTaskSuspendAll(void);
long xTaskResumeAll(void);
unsigned long uxTaskGetNumberOfTasks(void);

void *_sbrk(ptrdiff_t more)
{
    static ptrdiff_t taken;
#ifdef BREAK_LIMIT
    if (more > BREAK_LIMIT - taken)
        return (void *)-1;
#endif
    taken += more;
    return break_start + taken - more;
}

void vTaskSuspendAll(void)
{
}

unsigned long uxTaskGetNumberOfTasks(void)
{
    return 1;
}

long xTaskResumeAll(void)
{
    return 0;
}

#ifdef RETRY_HOOK
/* So that `make bound` can leave out the paths on which a program asks for another try. */
_Bool RETRY_HOOK(size_t size, size_t alignment);
_Bool RETRY_HOOK(size_t size, size_t alignment)
{
    return size < alignment;
}
#endif
