#include "lock.h"

#include <linux/futex.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "discreet.h"

enum { CONTENDED = 1 };

/* Not a pthread mutex, which records its owner only after it is taken. */
typedef struct {
    _Atomic uint32_t owner; /* 0, or a thread's even number, perhaps with CONTENDED */
    bool flag;
} wiped_page;

static wiped_page *_Atomic shared_page;
static atomic_bool needs_a_handler;

static wiped_page *page(void)
{
    wiped_page *known = shared_page;
    if (known != NULL)
        return known;
    wiped_page *fresh =
        mmap(NULL, sizeof *fresh, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (fresh == MAP_FAILED) {
        say("there is no memory to start with");
        _exit(2);
    }
    needs_a_handler = madvise(fresh, sizeof *fresh, MADV_WIPEONFORK) != 0;
    if (!atomic_compare_exchange_strong(&shared_page, &known, fresh))
        munmap(fresh, sizeof *fresh);
    return shared_page;
}

static uint32_t own_number(void)
{
    static _Atomic uint32_t last;
    static THREAD_LOCAL uint32_t number;
    while (number == 0)
        number = atomic_fetch_add(&last, 2);
    return number;
}

bool lock(void)
{
    _Atomic uint32_t *owner = &page()->owner;
    uint32_t self = own_number();
    for (uint32_t seen = 0, claim = self; !atomic_compare_exchange_strong(owner, &seen, claim);
         seen = 0) {
        if ((seen & ~(uint32_t)CONTENDED) == self)
            return false;
        claim = self | CONTENDED;
        if (atomic_compare_exchange_strong(owner, &seen, seen | CONTENDED))
            syscall(SYS_futex, owner, FUTEX_WAIT_PRIVATE, seen | CONTENDED, NULL);
    }
    return true;
}

void unlock(void)
{
    _Atomic uint32_t *owner = &page()->owner;
    if ((atomic_exchange(owner, 0) & CONTENDED) != 0)
        syscall(SYS_futex, owner, FUTEX_WAKE_PRIVATE, 1);
}

bool *flag_of_this_process(void)
{
    return &page()->flag;
}

static void wipe(void)
{
    page()->owner = 0;
    page()->flag = false;
}

void ensure_wiping(void)
{
    if (page() != NULL && needs_a_handler)
        pthread_atfork(NULL, NULL, wipe);
}
