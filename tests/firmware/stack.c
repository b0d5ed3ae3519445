/* The kernel's two calls must fit a small task in a debug build, the first call included. */
#include "FreeRTOS.h"
#include "check.h"

enum { MOST_BYTES = 300, PAINTED_WORDS = 256, PAINT = 0x7AC47AC4, SLOTS = 8 };

int failed_assertions;

void vTaskSuspendAll(void)
{
}

long xTaskResumeAll(void)
{
    return 0;
}

void traced(int sign, void *ptr, size_t size)
{
    (void)sign, (void)ptr, (void)size;
}

int main(void)
{
    static void *slots[SLOTS];
    for (uint32_t call = 0; call < 300; call++) {
        volatile uint32_t *top = NULL;
#ifdef __arm__
        __asm__ volatile("mov %0, sp" : "=r"(top));
#endif
        CHECK(top != NULL);
        for (int i = 1; i <= PAINTED_WORDS; i++)
            top[-i] = PAINT;
        void **slot = &slots[call * call / 7 % SLOTS], *old = *slot;
        *slot = old == NULL ? pvPortMalloc(1 + call * 37 % 150) : NULL;
        vPortFree(old);
        CHECK(old != NULL || *slot != NULL);
        CHECK(top[-1] != PAINT);
        for (int i = MOST_BYTES / 4 + 1; i <= PAINTED_WORDS; i++)
            CHECK(top[-i] == PAINT);
    }
    return 0;
}
