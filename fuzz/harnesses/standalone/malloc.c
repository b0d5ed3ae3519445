/* The malloc harness: the drop-in, over an sbrk that fails, jumps and is misaligned. */
#include <errno.h>
#include <reent.h>

#include "harnesses/ports/drive.h"
#include "harnesses/ports/malloc_names.h"
#include "require.h"
#include "tagheap_port.h"

/* The break moves in the upper half of the RAM, until it jumps to the lower. */
static size_t now, limit, taken_in_call;
static bool jumps_when_full, jumped_in_call, is_first;

void __malloc_lock(struct _reent *who)
{
    require(who == _impure_ptr, "the lock is told the caller");
    lock_depth++;
}

void __malloc_unlock(struct _reent *who)
{
    require(who == _impure_ptr && lock_depth-- > 0, "only a lock that is held is released");
}

void tagheap_libc_fault(tagheap_status status, void *ptr)
{
    (void)ptr;
    note_fault(status);
}

bool tagheap_libc_out_of_memory(size_t size, size_t alignment)
{
    (void)size;
    return make_room(alignment);
}

void *_sbrk_r(struct _reent *who, ptrdiff_t more)
{
    require(who == _impure_ptr && more >= 0, "the break only moves up");
    list_detail("sbrk(%td), with the break at @%zu and its limit at @%zu", more, now, limit);
    inside_a_call();
    if ((size_t)more > limit - now && jumps_when_full && more <= RAM_BYTES / 4) {
        jumps_when_full = false;
        jumped_in_call = true;
        now = now % 32;
        limit = RAM_BYTES / 2 - 64;
    }
    if ((size_t)more > limit - now)
        return limit % 2 == 0 ? (void *)-1 : NULL; // NOLINT(*-no-int-to-ptr)
    give_memory(now, (size_t)more);
    now += (size_t)more;
    taken_in_call += (size_t)more;
    return ram + now - more;
}

/* The program takes a buffer of its own. */
static void move_the_break(uint8_t bytes)
{
    list_call("the program takes %d bytes from sbrk, if it has them", bytes);
    now += bytes < limit - now ? bytes : 0;
}

static void judge_call(bool refused, size_t room)
{
    if (refused) {
        require(_impure_ptr->_errno == ENOMEM, "a refusal sets errno");
        require(taken_in_call == 0 || jumped_in_call ||
                    (is_first && taken_in_call == TAGHEAP_MIN_REGION),
                "a refusal takes no memory, but for starting the heap");
        require(room >= limit - now || room + room / 64 + 500 > limit - now,
                "a request fails only if sbrk cannot serve it");
    }
    _impure_ptr->_errno = 0;
    is_first = is_first && taken_in_call == 0;
    taken_in_call = 0;
    jumped_in_call = false;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    static const port names = {port_malloc, port_calloc,    port_memalign, port_realloc,
                               port_free,   move_the_break, judge_call};
    input in = {bytes, count};
    uint8_t start = next_byte(&in);
    now = RAM_BYTES / 2 + start % 32u;
    limit = now + next_number(&in, 2) % (RAM_BYTES / 2 - 32);
    jumps_when_full = start >= 128;
    is_first = true;
    restart_port();
    start_input(&names);
    drive(&in);
    return 0;
}
