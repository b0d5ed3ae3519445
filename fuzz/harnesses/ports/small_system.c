#include "small_system.h"

#include "malloc_names.h"
#include "oracles/listing.h"
#include "tagheap_recorder.h"
#include "task.h"

_Alignas(4096) uint8_t small_ram[MAIN_BYTES + SPARE_BANK_BYTES];
#if configAPPLICATION_ALLOCATED_HEAP == 1
extern uint8_t ucHeap[configTOTAL_HEAP_SIZE] __attribute__((alias("small_ram")));
#endif
tagheap_status last_fault;
int lock_depth;
size_t break_at;
bool clamps;

void *sbrk(ptrdiff_t more);
void *sbrk(ptrdiff_t more)
{
    size_t left = MAIN_BYTES - break_at, given = (size_t)more < left ? (size_t)more : left;
    if (more != 0)
        inside_a_call();
    if (given != (size_t)more && !clamps)
        return (void *)-1; // NOLINT(*-no-int-to-ptr)
    break_at += given;
    return small_ram + break_at - given;
}

void *_sbrk_r(struct _reent *caller, ptrdiff_t more)
{
    (void)caller;
    return sbrk(more);
}

void vTaskSuspendAll(void)
{
    lock_depth++;
}

long xTaskResumeAll(void)
{
    return --lock_depth;
}

unsigned long uxTaskGetNumberOfTasks(void)
{
    return 1;
}

void __malloc_lock(struct _reent *caller)
{
    (void)caller;
    lock_depth++;
}

void __malloc_unlock(struct _reent *caller)
{
    (void)caller;
    lock_depth--;
}

void OWN(fault)(tagheap_status status, void *ptr)
{
    (void)ptr;
    list_detail("the fault hook is given status %d", (int)status);
    last_fault = status;
}

void tagheap_record_alloc(const void *result, size_t alignment, size_t size)
{
    (void)result, (void)alignment, (void)size;
    inside_a_call();
}

void tagheap_record_realloc(const void *old, const void *result, size_t size)
{
    (void)old, (void)result, (void)size;
    inside_a_call();
}

void tagheap_record_build(size_t lead, size_t tail, size_t moves_at)
{
    (void)lead, (void)tail, (void)moves_at;
}

void tagheap_record_free(const void *ptr)
{
    (void)ptr;
    inside_a_call();
}
