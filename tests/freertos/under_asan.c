/* A correct program. With an argument, it then writes to a freed block. */
#include <string.h>

#include "FreeRTOS.h"
#include "tagheap_port.h"
#include "task.h"

void vTaskSuspendAll(void)
{
}

BaseType_t xTaskResumeAll(void)
{
    return 0;
}

int main(int argc, char **argv)
{
    (void)argv;
    char *block = NULL;
    for (size_t size = 1; size < 90; size++) {
        block = pvPortMalloc(size);
        void *in_the_way = pvPortMalloc(size);
        block = pvPortRealloc(block, 2 * size);
        memset(block, 1, 2 * size);
        block = pvPortRealloc(block, size);
        vPortFree(in_the_way);
        vPortFree(block);
    }
    if (argc > 1)
        block[40] = 1;
    return 0;
}
