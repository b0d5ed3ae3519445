/* A heap that belongs to FreeRTOS: under the scheduler's lock, in heap_4's array. */
#ifndef TAGHEAP_PLATFORM_FREERTOS_H
#define TAGHEAP_PLATFORM_FREERTOS_H

#include "libc.h"

#ifdef TAGHEAP_FOR_FREERTOS /* without which the kernel's headers have not been read */
#if configSUPPORT_DYNAMIC_ALLOCATION == 0
#error "a FreeRTOS heap needs configSUPPORT_DYNAMIC_ALLOCATION"
#endif

/* Where the state cannot be asked for, the first task will do: the kernel masks interrupts for that. */
/*@ assigns \nothing; */
static inline bool has_scheduler_started(void)
{
#if !defined(TAGHEAP_FREERTOS_MALLOC)
    return true;
#elif INCLUDE_xTaskGetSchedulerState == 1
    return xTaskGetSchedulerState() != taskSCHEDULER_NOT_STARTED;
#else
    return uxTaskGetNumberOfTasks() != 0;
#endif
}

/* Until the scheduler starts, resuming it leaves interrupts masked. The kernel's own heaps do that,
 * but the C library's malloc does not. Trusted: with no other task, no lock is needed. */
/*@ assigns locks;
    ensures locks == \old(locks) + 1; */
static inline void lock_once_started(void)
{
    if (has_scheduler_started())
        vTaskSuspendAll();
}

/* Trusted, likewise. */
/*@ requires locks == 1 && has_flag == 0;
    assigns locks;
    ensures locks == 0; */
static inline void unlock_once_started(void)
{
    if (has_scheduler_started())
        (void)xTaskResumeAll();
}

static inline void lock_heap(tagheap_caller caller)
{
    caller == NULL ? vTaskSuspendAll() : lock_once_started();
}

static inline void unlock_heap(tagheap_caller caller)
{
    caller == NULL ? (void)xTaskResumeAll() : unlock_once_started();
}

void vApplicationMallocFailedHook(void); /* older kernels do not declare it */

static inline void announce_failure(tagheap_caller caller)
{
    if (caller != NULL)
        (void)swap_errno(caller, ENOMEM);
#if configUSE_MALLOC_FAILED_HOOK == 1
    else
        vApplicationMallocFailedHook();
#endif
}

/* No build calls this. */
static inline char *move_break(tagheap_caller caller, ptrdiff_t more)
{
    (void)caller, (void)more;
    return NULL;
}

/* Up to kernel 11.1, a request that fails is traced with the size of block that it wanted. */
static inline void trace_alloc(void *ptr, size_t size, size_t asked)
{
#if tskKERNEL_VERSION_MAJOR == 10 || (tskKERNEL_VERSION_MAJOR == 11 && tskKERNEL_VERSION_MINOR < 2)
    if (ptr == NULL && asked != 0 && asked < SIZE_MAX - 15)
        size = (asked + 15) / 8 * 8;
#endif
    (void)ptr, (void)size, (void)asked;
    traceMALLOC(ptr, size);
}

static inline void trace_free(void *ptr, size_t size)
{
    (void)ptr, (void)size;
    traceFREE(ptr, size);
}

#if defined(configTOTAL_HEAP_SIZE) && !defined(TAGHEAP_FREERTOS_HEAP_5)
#if configAPPLICATION_ALLOCATED_HEAP == 1
/* The linker takes the application's array for this one, even from a static library. An application
 * of heap_5 need not have one. */
uint8_t ucHeap[configTOTAL_HEAP_SIZE] __attribute__((common, aligned(1)));
#else
TAGHEAP_DATA static uint8_t ucHeap[configTOTAL_HEAP_SIZE];
#endif
#endif

static inline tagheap_span fixed_memory(void)
{
#if defined(configTOTAL_HEAP_SIZE) && !defined(TAGHEAP_FREERTOS_HEAP_5)
    return (tagheap_span){ucHeap, sizeof ucHeap};
#else
    return (tagheap_span){NULL, 0};
#endif
}

/* Trusted: the program may replace it. */
__attribute__((weak)) void tagheap_freertos_fault(tagheap_status status, void *ptr)
{
    (void)status, (void)ptr;
    configASSERT(status == TAGHEAP_OK);
}
#endif

#endif
