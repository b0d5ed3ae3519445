// Writes a debug build's heap to standard output, and a mark to standard error. All blocks come
// through operator new. One is overrun, and three leak after the mark.
#include <cstdio>

#include "tagheap_port.h"

static bool has_started;

extern "C" {
uint8_t ucHeap[8192];
void *pvPortMalloc(size_t size);

void vTaskSuspendAll()
{
}

long xTaskResumeAll()
{
    return 0;
}

long xTaskGetSchedulerState()
{
    return has_started ? 2 : 1;
}

void *xTaskGetCurrentTaskHandle()
{
    return &has_started;
}

const char *pcTaskGetName(void *)
{
    return "<worker>";
}
}

void *operator new(size_t size)
{
    void *block = pvPortMalloc(size);
    tagheap_freertos_set_owner(block, __builtin_return_address(0));
    return block;
}

template <typename T> struct Queue {
    T *item;
    void push(const T &value)
    {
        item = new T(value);
    }
};

template <size_t count> struct Bytes {
    char bytes[count];
};

void *volatile kept;

void leak()
{
    kept = new Bytes<40>;
}

int main()
{
    kept = new Bytes<100>;
    has_started = true;
    Queue<int> queue;
    queue.push(1);
    std::fprintf(stderr, "%u\n", tagheap_freertos_mark());
    for (int i = 0; i < 3; i++)
        leak();
    queue.item[1] = 2;
    return std::fwrite(ucHeap, sizeof ucHeap, 1, stdout) != 1;
}
