/* The lock, the trace macros and the rules of FreeRTOS. */
#ifndef TAGHEAP_SYSTEM_SCHEDULER_H
#define TAGHEAP_SYSTEM_SCHEDULER_H

/* As in the kernel's own files: on an MPU port, call the kernel and not its wrappers. */
#define MPU_WRAPPERS_INCLUDED_FROM_API_FILE
#include "FreeRTOS.h"
#include "task.h"
#undef MPU_WRAPPERS_INCLUDED_FROM_API_FILE

#include "context.h"

#if configSUPPORT_DYNAMIC_ALLOCATION == 0
#error "a FreeRTOS heap needs configSUPPORT_DYNAMIC_ALLOCATION"
#endif

#ifdef TAGHEAP_FREERTOS_RECORD
#include "../tagheap_recorder.h"
#define RECORD(call) tagheap_record_##call
#else
#define RECORD(call) ((void)0)
#endif

#ifndef TAGHEAP_FREERTOS_MAX_REGIONS
#define TAGHEAP_FREERTOS_MAX_REGIONS 8
#endif

#ifndef configHEAP_CLEAR_MEMORY_ON_FREE
#define configHEAP_CLEAR_MEMORY_ON_FREE 0
#endif

#ifdef TAGHEAP_FREERTOS_MALLOC
#include "libc.h"
#define IS_KERNEL(caller) (THREAD_OF(caller) == NULL)
#else
#define IS_KERNEL(caller) true
#endif

#define PORT(name) tagheap_freertos_##name
#define PORT_CALLER CALLED_BY(NULL)
#define PORT_DATA PRIVILEGED_DATA
#define MAY_HAVE_OTHER_BANKS (TAGHEAP_FREERTOS_MAX_REGIONS > 1 || NAMES_BANKS)
#define KEPT_ALIGNMENT portBYTE_ALIGNMENT
#define CLEARS_ON_FREE (configHEAP_CLEAR_MEMORY_ON_FREE == 1)
#define TASKS_MAY_HAVE_NO_LOCK 0
#define KEEPS_HISTORY 1
#define TRACED(size) (size)
#define TRACE_TAKE(ptr, size) traceMALLOC(ptr, size)
#define TRACE_GIVE(ptr, size)                                                                      \
    (void)(size);                                                                                  \
    traceFREE(ptr, size)

THIN void lock(context caller)
{
    (void)caller;
    vTaskSuspendAll();
}

THIN void unlock(context caller)
{
    (void)caller;
    (void)xTaskResumeAll();
}

void vApplicationMallocFailedHook(void); /* older kernels do not declare it */

THIN void refuse(context caller)
{
    (void)caller;
#ifdef TAGHEAP_FREERTOS_MALLOC
    if (!IS_KERNEL(caller)) {
        set_errno(caller, ENOMEM);
        return;
    }
#endif
#if configUSE_MALLOC_FAILED_HOOK == 1
    vApplicationMallocFailedHook();
#endif
}

__attribute__((weak)) void tagheap_freertos_fault(tagheap_status status, void *ptr)
{
    (void)status;
    (void)ptr;
    configASSERT(status == TAGHEAP_OK);
}

THIN void report(tagheap_status status, void *ptr)
{
    tagheap_freertos_fault(status, ptr);
}

#endif
