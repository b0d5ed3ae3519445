#include "contenders.h"

#include <dlfcn.h>
#include <malloc.h>
#include <stdlib.h>

#include "policy_names.h"

static tagheap heap;

/* A macro, so that each allocator is called as a program would call it. */
#define PLAY(allocate, resize, release)                                                            \
    for (const trace_call *call = from; call != to; call++) {                                      \
        void **pointer = &pointers[call->slot];                                                    \
        if (call->kind == TRACE_FREE) {                                                            \
            release;                                                                               \
            *pointer = NULL;                                                                       \
            continue;                                                                              \
        }                                                                                          \
        size_t size = (size_t)call->size;                                                          \
        *pointer = call->kind == TRACE_ALLOC ? (allocate) : (resize);                              \
        if (size != 0)                                                                             \
            *(volatile char *)*pointer = 1;                                                        \
    }

static void play_glibc(const contender *self, const trace_call *from, const trace_call *to,
                       void **pointers)
{
    (void)self;
    PLAY(malloc(size), realloc(*pointer, size), free(*pointer))
}

static void play_peer(const contender *self, const trace_call *from, const trace_call *to,
                      void **pointers)
{
    PLAY(self->allocate(size), self->resize(*pointer, size), self->release(*pointer))
}

static void play_tagheap(const contender *self, const trace_call *from, const trace_call *to,
                         void **pointers)
{
    (void)self;
    PLAY(tagheap_alloc(&heap, size), tagheap_realloc(&heap, *pointer, size),
         tagheap_free(&heap, *pointer))
}

static bool load_peer(contender *peer, const char *name, const char *file)
{
    void *library = dlopen(file, RTLD_NOW | RTLD_LOCAL);
    if (library == NULL) {
        printf("%s is left out: %s. 'make deps' installs it.\n", name, dlerror());
        return false;
    }
    *peer = (contender){name,
                        -1,
                        play_peer,
                        dlsym(library, "malloc"),
                        dlsym(library, "realloc"),
                        dlsym(library, "free")};
    return true;
}

int find_contenders(contender *all)
{
    /* Otherwise glibc pays for page faults on every repeat, which flatters everyone else. */
    mallopt(M_TRIM_THRESHOLD, 1 << 30);
    mallopt(M_MMAP_MAX, 0);
    int count = 0;
    all[count++] = (contender){.name = "glibc", .policy = -1, .play = play_glibc};
    count += load_peer(&all[count], "mimalloc", "libmimalloc.so.2");
    count += load_peer(&all[count], "jemalloc", "libjemalloc.so.2");
    for (int policy = 0; policy < POLICIES; policy++)
        all[count++] = (contender){
            .name = policy_name((tagheap_policy)policy), .policy = policy, .play = play_tagheap};
    return count;
}

void reset_contender(const contender *self, void *region, size_t size)
{
    if (self->policy >= 0)
        tagheap_init(&heap, region, size, (tagheap_policy)self->policy);
}
