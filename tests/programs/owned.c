/* Writes a debug build's heap to standard output, after the mistake that its argument names. */
#include <stdio.h>
#include <string.h>

#include "FreeRTOS.h"

uint8_t ucHeap[configTOTAL_HEAP_SIZE];

static void *leak(void)
{
    return pvPortMalloc(100);
}

static char *make_name(void)
{
    return pvPortMalloc(10);
}

void vTaskSuspendAll(void)
{
}

long xTaskResumeAll(void)
{
    return 0;
}

int main(int argc, char **argv)
{
    char *name = leak() != NULL ? make_name() : NULL;
    if (argc != 2 || name == NULL || leak() == NULL || leak() == NULL)
        return 1;
    if (strcmp(argv[1], "overrun") == 0)
        name[10] = 0;
    else
        vPortFree(name);
    if (strcmp(argv[1], "after-free") == 0)
        name[9] = 0;
    return fwrite(ucHeap, sizeof ucHeap, 1, stdout) != 1;
}
