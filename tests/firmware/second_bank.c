/* An overrun in the kernel's second region, in a program that has both drop-ins. */
#include <stdlib.h>
#include <string.h>

#include "FreeRTOS.h"

static uint8_t fast[1024], slow[4096];
static char *volatile first, *volatile second, *volatile from_libc;

void vTaskSuspendAll(void)
{
}

long xTaskResumeAll(void)
{
    return 0;
}

int main(void)
{
    vPortDefineHeapRegions(
        (const HeapRegion_t[]){{fast, sizeof fast}, {slow, sizeof slow}, {NULL, 0}});
    from_libc = malloc(10);
    first = pvPortMalloc(1000);
    second = pvPortMalloc(1000);
    memset(first, 'x', 1016);
    vPortFree(second);
    return 0;
}
