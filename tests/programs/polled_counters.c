/* Reads a heap's counters after every instruction of every kind of call, as an interrupt could. */
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/ptrace.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../random.h"
#include "tagheap.h"

enum { CALLS = 160, SLOTS = 8, FIRST_SIZE = 4096, MAX_SIZE = 8192 };

typedef struct {
    tagheap heap;
    volatile int calls;
    volatile size_t both_live; /* the size of a block that the last call moved, or 0 */
} shared_state;

static void make_calls(shared_state *state, tagheap_policy policy)
{
    static char region[MAX_SIZE];
    void *slots[SLOTS] = {0};
    tagheap *heap = &state->heap;
    tagheap_init_growable(heap, region, FIRST_SIZE, MAX_SIZE, policy);
    if (ptrace(PTRACE_TRACEME, 0, NULL, NULL) != 0)
        _exit(2);
    raise(SIGSTOP);
    for (uint64_t seed = 1; state->calls < CALLS; state->calls++) {
        uint32_t random = next_random(&seed);
        void **slot = &slots[random >> 29], *old = *slot;
        size_t size = 1 + (random >> 8) % 300, alignment = (size_t)8 << (random >> 20) % 4;
        size_t old_size = tagheap_usable_size(heap, old);
        if (state->calls % 20 == 19)
            tagheap_grow(heap, FIRST_SIZE + 20 * (size_t)state->calls);
        else if (old == NULL || (random >> 24) % 2 == 0)
            *slot = tagheap_aligned_realloc(heap, old, alignment, size);
        else if (tagheap_free(heap, old) == TAGHEAP_OK)
            *slot = NULL;
        state->both_live = *slot != NULL && *slot != old ? old_size : 0;
    }
    _exit(0);
}

typedef struct {
    size_t least, most;
} range;

static range widened(range seen, size_t value)
{
    return (range){value < seen.least ? value : seen.least, value > seen.most ? value : seen.most};
}

static bool lies_between(range seen, size_t before, size_t after, size_t below, size_t above)
{
    range allowed = widened((range){before, before}, after);
    return seen.least + below >= allowed.least && seen.most <= allowed.most + above;
}

static bool watch(shared_state *state, pid_t child)
{
    int status = 0;
    waitpid(child, &status, 0);
    for (int call = 0; call < CALLS; call++) {
        tagheap_counters before = tagheap_get_counters(&state->heap), now = before;
        range used = {before.used_bytes, before.used_bytes};
        range unused = {before.free_bytes, before.free_bytes};
        while (state->calls == call) {
            if (!WIFSTOPPED(status) || ptrace(PTRACE_SINGLESTEP, child, NULL, NULL) != 0)
                return puts("cannot step through the calls") < 0;
            waitpid(child, &status, 0);
            now = tagheap_get_counters(&state->heap);
            used = widened(used, now.used_bytes);
            unused = widened(unused, now.free_bytes);
        }
        /* Freeing the old block may also win the tags on both sides of it. */
        size_t moved = state->both_live;
        if (!lies_between(used, before.used_bytes, now.used_bytes, 0, moved) ||
            !lies_between(unused, before.free_bytes, now.free_bytes, moved ? moved + 16 : 0, 0))
            return printf("call %d: free bytes went from %zu to %zu by way of %zu to %zu\n", call,
                          before.free_bytes, now.free_bytes, unused.least, unused.most) < 0;
    }
    return true;
}

int main(void)
{
    static const tagheap_policy policies[] = {TAGHEAP_FIRST_FIT, TAGHEAP_SEGREGATED_FIT};
    for (size_t i = 0; i < sizeof policies / sizeof *policies; i++) {
        shared_state *state =
            mmap(NULL, sizeof *state, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
        pid_t child = state != MAP_FAILED ? fork() : -1;
        if (child == 0)
            make_calls(state, policies[i]);
        if (child < 0)
            return 2;
        bool passed = watch(state, child);
        kill(child, SIGKILL);
        if (!passed)
            return 1;
    }
    return 0;
}
