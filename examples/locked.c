/* One heap shared between tasks. POSIX threads stand in for an RTOS here: under FreeRTOS the two
 * macros would be vTaskSuspendAll() and xTaskResumeAll(). Bounded fit keeps the lock briefly. */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

#include <tagheap.h>

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
#define LOCK() pthread_mutex_lock(&mutex)
#define UNLOCK() pthread_mutex_unlock(&mutex)

static unsigned char region[16384];
static tagheap heap;

static void *shared_alloc(size_t size)
{
    LOCK();
    void *ptr = tagheap_alloc(&heap, size);
    UNLOCK();
    return ptr;
}

static void shared_free(void *ptr)
{
    LOCK();
    tagheap_status status = tagheap_free(&heap, ptr);
    UNLOCK();
    if (status != TAGHEAP_OK)
        abort(); /* the heap is unharmed, but the program has a bug */
}

static void *task(void *unused)
{
    for (size_t i = 0; i < 100000; i++)
        shared_free(shared_alloc(1 + i % 500));
    return unused;
}

int main(void)
{
    if (tagheap_init(&heap, region, sizeof region, TAGHEAP_BOUNDED_FIT) != TAGHEAP_OK)
        return 1;
    pthread_t tasks[4];
    for (int i = 0; i < 4; i++)
        pthread_create(&tasks[i], NULL, task, NULL);
    for (int i = 0; i < 4; i++)
        pthread_join(tasks[i], NULL);
    printf("%zu blocks live; %s\n", tagheap_get_stats(&heap).live_blocks,
           tagheap_status_text(tagheap_check(&heap, NULL)));
    return 0;
}
