/* Calls before the scheduler starts, with one heap, on the stand-in kernel that masks interrupts. */
#include <malloc.h>
#include <string.h>

#include "FreeRTOS.h"
#include "check.h"
#include "task.h"

extern unsigned suspensions;

static unsigned mask(void)
{
    unsigned priority;
    __asm__ volatile("mrs %0, basepri" : "=r"(priority));
    return priority;
}

static void use_the_malloc_family(void)
{
    char *text = realloc(strdup("boot"), 200); // NOLINT(*-suspicious-realloc-usage)
    CHECK(text != NULL && malloc_usable_size(text) >= 200 && mallinfo().uordblks >= 200);
    free(text);
    free(calloc(3, 5));
    free(memalign(64, 1));
}

int main(void)
{
    use_the_malloc_family();
    xPortResetHeapMinimumEverFreeHeapSize();
    CHECK(xPortGetMinimumEverFreeHeapSize() == xPortGetFreeHeapSize() &&
          xPortGetFreeHeapSize() > 0);
    CHECK(mask() == 0 && suspensions == 0);

    vPortFree(pvPortMalloc(1));
    CHECK(mask() != 0); /* as under heap_4 */

    vTaskStartScheduler();
    suspensions = 0;
    xPortResetHeapMinimumEverFreeHeapSize();
    CHECK(suspensions == 0);
    use_the_malloc_family();
    CHECK(mask() == 0 && suspensions >= 9);
    return 0;
}
