/* A stand-in kernel of one task that masks interrupts as the real one does on a Cortex-M3. Resuming
 * the scheduler enters a critical section, and until the scheduler has started none is ever left. */
#include <stdbool.h>

#include "FreeRTOS.h"
#include "task.h"

static bool has_started;
unsigned suspensions;

static void mask_from(unsigned priority)
{
    __asm__ volatile("msr basepri, %0" : : "r"(priority) : "memory");
}

void vTaskSuspendAll(void)
{
    suspensions++;
}

long xTaskResumeAll(void)
{
    mask_from(0x80);
    if (has_started)
        mask_from(0);
    return 0;
}

unsigned long uxTaskGetNumberOfTasks(void)
{
    return has_started;
}

#if INCLUDE_xTaskGetSchedulerState == 1
long xTaskGetSchedulerState(void)
{
    return has_started ? taskSCHEDULER_RUNNING : taskSCHEDULER_NOT_STARTED;
}
#endif

void vTaskStartScheduler(void)
{
    has_started = true;
    mask_from(0);
}
