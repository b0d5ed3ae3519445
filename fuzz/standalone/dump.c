/* The dump harness. An input is a raw dump. Few of those come near a heap, so it is also read as
 * the making of one: a size, some calls, and bytes to overwrite. */
#include <string.h>

#include "heap/dump.h"
#include "require.h"

static char problem[MAX_PROBLEM];

static void follow(void *context, size_t offset, size_t bytes, stretch_kind kind)
{
    (void)kind;
    size_t *reached = context;
    require(offset == *reached && bytes <= TAGHEAP_MAX_REGION, "the map has no gap or overlap");
    *reached += bytes;
}

/* True if the dump is read, and is intact. */
static bool inspect(const uint8_t *bytes, size_t size, const dump_hints *hints)
{
    uint8_t *dump = malloc(size + (size == 0));
    memcpy(dump, bytes, size);
    problem[0] = '\0';
    dump_layout layout;
    dump_report report = {.fault = TAGHEAP_DAMAGED};
    if (find_layout(&layout, dump, size, hints, problem)) {
        size_t reached = 0;
        require(examine_dump(&report, &layout, TAGHEAP_BEST_FIT), "there is memory");
        visit_dump(&layout, follow, &reached);
        require(reached == layout.size && reached <= size, "the map covers the heap");
        require(report.fault != TAGHEAP_NOT_INITIALISED && report.fault != TAGHEAP_BAD_COUNTER,
                "the handle that was made up is never blamed");
        require(report.culprit_offset <= report.fault_offset && report.fault_offset < size,
                "the culprit lies before the fault, and that in the dump");
    } else {
        require(problem[0] != '\0', "a refusal gives its cause");
    }
    free(dump);
    return report.fault == TAGHEAP_OK;
}

/* Four bytes of settings, and then four for each call or store. */
static void make_and_inspect(const uint8_t *bytes, size_t count)
{
    static _Alignas(16) uint8_t ram[16 + TAGHEAP_MIN_REGION + 8 * 256];
    const engine *library = bytes[0] & 16 ? &engine_8 : &engine_16;
    uint8_t *region = ram + bytes[0] % 16;
    size_t size = TAGHEAP_MIN_REGION + 8 * (size_t)bytes[1];
    size_t cut = bytes[2] >= 192 ? size * (bytes[2] % 64) / 64 : 0;
    tagheap heap;
    void *blocks[16] = {0};
    memset(ram, bytes[3], sizeof ram);
    library->init(&heap, region, size, size << (bytes[0] >> 5), (tagheap_policy)(bytes[2] % 5));
    bool damaged = false;
    for (const uint8_t *at = bytes + 4; at + 4 <= bytes + count; at += 4) {
        void **block = &blocks[at[1] % 16];
        size_t place = ((size_t)at[1] << 8 | at[2]) % size;
        size_t length = 1 + (size_t)at[0] / 4;
        if (at[0] % 4 == 3) {
            memset(region + place, at[3], length < size - place ? length : size - place);
            damaged = true;
        } else {
            library->free(&heap, *block);
            *block = at[0] % 4 != 0 ? library->realloc(&heap, NULL, at[2]) : NULL;
        }
    }
    dump_hints hints = {NULL, bytes[3] % 2 != 0, (uintptr_t)region, bytes[3] % 4 == 2 ? size : 0};
    bool intact = inspect(region, size - cut, &hints);
    require(damaged || cut != 0 || intact || strstr(problem, "with --address") != NULL,
            "a whole dump of a sound heap is intact");
    require(damaged || cut < 32 || !intact, "a cut dump is not");
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    inspect(bytes, count, &(dump_hints){0});
    if (count >= 4)
        make_and_inspect(bytes, count);
    return 0;
}
