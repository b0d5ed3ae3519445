/* The kernel harness, with the malloc family, a wide alignment, and a debug build that knows the task. */
#define TAGHEAP_FREERTOS_MALLOC 1
#define TAGHEAP_DEBUG 1
#define INCLUDE_xTaskGetCurrentTaskHandle 1
#define INCLUDE_xTaskGetSchedulerState 1
#define portBYTE_ALIGNMENT 32
#include "kernel.c" // NOLINT(bugprone-suspicious-include)

long xTaskGetSchedulerState(void)
{
    return taskSCHEDULER_RUNNING;
}

TaskHandle_t xTaskGetCurrentTaskHandle(void)
{
    return (TaskHandle_t)ram;
}

char *pcTaskGetName(TaskHandle_t task)
{
    (void)task;
    return "longer than a record holds";
}
