/* Who is calling: the chain of callers, and the task. WP sees neither a stack nor a kernel. */
#ifndef TAGHEAP_DEBUG_CONTEXT_H
#define TAGHEAP_DEBUG_CONTEXT_H

#include "../platform/platform.h"

#if defined(TAGHEAP_DEBUG) && TAGHEAP_DEBUG_FRAMES > 1
#include "../platform/unwind.h"
#endif

#include "../base/bytes.h"

enum { task_name_words = 3 };

typedef struct {
    uintptr_t callers[TAGHEAP_DEBUG_FRAMES];
    uintptr_t task;
    word task_name[task_name_words]; /* each holds four letters, the first in its low byte */
} tagheap_context;

/*% logic integer frames_kept = GREATER(1, LESSER(option_frames, TAGHEAP_DEBUG_FRAMES)); */

/*% assigns \nothing;
    ensures \result == frames_kept; */
INLINE size_t frame_count(void)
{
    return option_frames > 1 ? lesser(option_frames, TAGHEAP_DEBUG_FRAMES) : 1;
}

/* Trusted: it only reads the stack and the kernel's state. */
/*% assigns \nothing; */
OUT_OF_LINE tagheap_context context_of(const void *call_site)
{
    tagheap_context context = {{(uintptr_t)call_site}, 0, {0}};
    if (option_debug && option_frames > 1)
        TAGHEAP_OWN(unwind)(context.callers, TAGHEAP_DEBUG_FRAMES);
#if defined(TAGHEAP_DEBUG) && defined(TAGHEAP_FOR_FREERTOS) &&                                     \
    defined(INCLUDE_xTaskGetCurrentTaskHandle)
    /* The kernel's settings may leave any of these out. Before the scheduler starts, its current
     * task is one that has yet to run. */
    extern TaskHandle_t xTaskGetCurrentTaskHandle(void) __attribute__((weak));
    extern BaseType_t xTaskGetSchedulerState(void) __attribute__((weak));
    extern char *pcTaskGetName(TaskHandle_t) __attribute__((weak));
    bool has_started =
        xTaskGetSchedulerState != NULL && xTaskGetSchedulerState() != taskSCHEDULER_NOT_STARTED;
#ifdef configINITIAL_TICK_COUNT
    has_started = has_started || xTaskGetTickCount() != configINITIAL_TICK_COUNT;
#endif
    if (has_started && xTaskGetCurrentTaskHandle != NULL)
        context.task = (uintptr_t)xTaskGetCurrentTaskHandle();
    const char *name = has_started && pcTaskGetName != NULL ? pcTaskGetName(NULL) : "";
    for (size_t i = 0; i < sizeof context.task_name && name[i] != '\0'; i++)
        context.task_name[i / 4] |= (word)(unsigned char)name[i] << 8 * (i % 4);
#endif
    return context;
}

#endif
