/* The dump harness. An input is a dump, raw or as text. Few of those come near a heap, so it is also read as
 * the making of one: a size, some calls, and bytes to overwrite. */
#include <string.h>

#include "dump/dump.h"
#include "require.h"

static char problem[MAX_PROBLEM];

static void follow(void *context, size_t offset, size_t bytes, stretch_kind kind)
{
    (void)kind;
    size_t *reached = context;
    require(offset == *reached && bytes <= TAGHEAP_MAX_REGION, "the map has no gap or overlap");
    *reached += bytes;
}

static bool examine(const dump_layout *layout, size_t size)
{
    dump_report report;
    size_t reached = layout->offset;
    require(examine_dump(&report, layout, TAGHEAP_BEST_FIT), "there is memory");
    visit_dump(&report.layout, follow, &reached);
    require(reached == layout->offset + layout->size && reached <= size, "the map covers the heap");
    require(layout->has_handle || (report.fault != tagheap_status_text(TAGHEAP_NOT_INITIALISED) &&
                                   report.fault != tagheap_status_text(TAGHEAP_BAD_COUNTER)),
            "the handle that was made up is never blamed");
    require(report.fault_offset < reached, "the fault lies in the heap");
    for (size_t i = 0; i < report.suspect_count; i++)
        require(report.fault != NULL && report.suspects[i].offset >= layout->offset &&
                    report.suspects[i].offset < reached,
                "only a fault has suspects, and they lie in the heap");
    require(!report.has_culprit || report.suspect_count == 1, "a culprit is the only suspect");
    return report.fault == NULL;
}

/* True if the dump is read, and is intact. */
static bool inspect(const uint8_t *bytes, size_t size, const dump_hints *hints)
{
    static dump_image image;
    static dump_heaps found;
    uint8_t *dump = memcpy(malloc(size + (size == 0)), bytes, size);
    problem[0] = '\0';
    list_call("inspect(%zu bytes%s)", size, hints->has_address ? ", with their address" : "");
    bool is_read = open_image(&image, dump, size, hints, problem) &&
                   find_heaps(&found, &image, hints, problem);
    require(is_read || problem[0] != '\0', "a refusal gives its cause");
    bool is_intact = is_read;
    for (size_t i = 0; is_read && i < found.count; i++)
        is_intact &= examine(&found.heaps[i], image.size);
    free(dump);
    return is_intact;
}

/* As a debug build lays out a block, in version 1 or 2. */
static void write_record(uint32_t *words, size_t size, bool is_version_1)
{
    uint32_t record[] = {0x74684402, 40, 1, 7, 0x101, 0x74684402, 9};
    size_t last = (size + 3) / 4 - 1;
    memset(words, 0xFD, size);
    for (size_t i = 1; i < 7; i++)
        record[5] = i != 5 ? 31 * record[5] + record[i] : record[5];
    for (size_t i = 0; i < 7 && !is_version_1; i++)
        words[i] = words[last - i] = record[i];
    if (is_version_1)
        memcpy(words, (uint32_t[]){0x74684401, 32, 1, 9, 0, 0x74684401 ^ 32 ^ 1 ^ 9}, 24);
}

/* Four bytes of settings, and then four for each call or store. */
static void make_and_inspect(const uint8_t *bytes, size_t count)
{
    static _Alignas(16) uint8_t ram[16 + TAGHEAP_MIN_REGION + 8 * 256 + sizeof(tagheap)];
    const engine *library = bytes[0] & 16 ? &engine_8 : &engine_16;
    uint8_t *region = ram + bytes[0] % 16;
    size_t size = TAGHEAP_MIN_REGION + 8 * (size_t)bytes[1];
    size_t cut = bytes[2] >= 192 ? size * (bytes[2] % 64) / 64 : 0;
    tagheap heap;
    void *blocks[16] = {0};
    memset(ram, bytes[3], sizeof ram);
    list_call("init(%zu bytes, alignment %zu)", size, library->alignment);
    library->init(&heap, region, size, size << (bytes[0] >> 5), (tagheap_policy)(bytes[2] % 5));
    bool damaged = false;
    for (const uint8_t *at = bytes + 4; at + 4 <= bytes + count; at += 4) {
        void **block = &blocks[at[1] % 16];
        size_t place = ((size_t)at[1] << 8 | at[2]) % size;
        size_t length = 1 + (size_t)at[0] / 4;
        if (at[0] % 4 == 3) {
            list_call("overwrite up to %zu bytes at @%zu with %#x", length, place, at[3]);
            memset(region + place, at[3], length < size - place ? length : size - place);
            damaged = true;
        } else {
            list_call("free(%s)", pointer_text(*block, region));
            library->free(&heap, *block);
            *block = NULL;
            if (at[0] % 4 != 0) {
                list_call("alloc(%d)", at[2]);
                *block = library->realloc(&heap, NULL, at[2]);
                list_detail("-> %s", pointer_text(*block, region));
            }
            damaged |= *block != NULL && at[3] == 0xFD && at[2] > 33;
            if (*block != NULL && at[3] == 0xFD && at[2] > 33)
                write_record(*block, at[2], at[2] < 80);
        }
    }
    dump_hints hints = {NULL, bytes[3] % 2 != 0, (uintptr_t)region, bytes[3] % 4 == 2 ? size : 0};
    bool intact = inspect(region, size - cut, &hints);
    require(damaged || cut != 0 || intact || strstr(problem, "give --address") != NULL,
            "a whole dump of a sound heap is intact");
    require(damaged || cut < 32 || !intact, "a cut dump is not");
    /* And with its handle, in all of the RAM. */
    memcpy(ram + sizeof ram - sizeof heap, &heap, sizeof heap);
    hints = (dump_hints){NULL, hints.has_address, (uintptr_t)ram, 0};
    intact = inspect(ram, sizeof ram, &hints);
    require(intact || damaged || (!hints.has_address && strstr(problem, "--address") != NULL),
            "so is one with its handle");
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    inspect(bytes, count, &(dump_hints){0});
    if (count >= 4)
        make_and_inspect(bytes, count);
    return 0;
}
