/* An interrupt cuts into both ports' calls at each instruction in turn. QEMU must count time in
 * instructions. */
#include <malloc.h>
#include <stdbool.h>
#include <string.h>

#include "FreeRTOS.h"
#include "check.h"
#include "tagheap_port.h"

// NOLINTBEGIN(clang-analyzer-*,*-no-int-to-ptr)
#define REGISTER(address) (*(volatile uint32_t *)(address))
#define TICK_CONTROL REGISTER(0xE000E010)
#define TICK_RELOAD REGISTER(0xE000E014)
#define TICK_COUNT REGISTER(0xE000E018)
#define INTERRUPT_STATE REGISTER(0xE000ED04)
#define VECTOR_TABLE REGISTER(0xE000ED08)

typedef struct {
    void *(*take)(size_t);
    void (*give)(void *);
} family;

int failed_assertions;
static const family *tried;
static void *volatile inner;
static char *volatile doomed;
static volatile size_t polled;
static volatile unsigned turned_away;
static volatile bool interrupted, returned, too_late;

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

void tagheap_libc_fault(tagheap_status status, void *ptr)
{
    CHECK(status == TAGHEAP_REENTERED && (ptr == NULL || ptr == doomed));
    turned_away++;
}

void tagheap_freertos_fault(tagheap_status status, void *ptr)
{
    tagheap_libc_fault(status, ptr);
}

static void on_tick(void)
{
    TICK_CONTROL = 0;
    INTERRUPT_STATE = 1u << 25; /* a short period may have come round again */
    too_late = returned;
    polled = xPortGetFreeHeapSize();
    unsigned before = turned_away;
    inner = tried->take(40);
    CHECK((inner == NULL) == (turned_away != before));
    if (inner != NULL)
        memset(inner, 'i', 40);
    before = turned_away;
    tried->give(doomed);
    if (turned_away == before)
        doomed = NULL;
    interrupted = true;
}

static void cut_into(const family *calls)
{
    tried = calls;
    calls->give(calls->take(1000));
    size_t in_use = mallinfo().uordblks, all_free = xPortGetFreeHeapSize();
    turned_away = 0;
    too_late = false;
    for (uint32_t ticks = 1; !too_late; ticks++) {
        interrupted = returned = false;
        doomed = memset(calls->take(8), 'd', 8);
        TICK_RELOAD = ticks;
        TICK_COUNT = 0;
        TICK_CONTROL = 7;
        char *outer = calls->take(96);
        CHECK(outer != NULL);
        outer[0] = outer[39] = 'o';
        calls->give(outer);
        returned = true;
        while (!interrupted) {}
        CHECK(polled <= all_free && polled + 96 + 8 + 16 >= all_free);
        CHECK(inner == NULL || memchr(inner, 'o', 40) == NULL);
        CHECK(doomed == NULL || memcmp(doomed, "dddddddd", 8) == 0); /* not wiped, if refused */
        calls->give(doomed);
        calls->give(inner);
        CHECK(mallinfo().uordblks == in_use && xPortGetFreeHeapSize() == all_free);
    }
    CHECK(turned_away > 100);
}

int main(void)
{
    static _Alignas(256) void (*vectors[16])(void) = {[15] = on_tick};
    VECTOR_TABLE = (uint32_t)(uintptr_t)vectors;
    vPortFree(pvPortMalloc(1));
    cut_into(&(family){malloc, free});
    cut_into(&(family){pvPortMalloc, vPortFree});
    return 0;
}
// NOLINTEND(clang-analyzer-*,*-no-int-to-ptr)
