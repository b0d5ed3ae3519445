/* Finding a heap in a dump: every layout and surrounding, each cut, and the usual kinds of damage. */
#include "../unit/test.h"
#include "dump/dump.h"

#ifndef HEAPS
#define HEAPS 600
#endif
enum { MOST = 6000, AROUND = 3000, BLOCKS = 24, DEVICE_RAM = 0x20000000 };
typedef enum { EXACT, WITH_A_TAIL, ALL_OF_RAM, WITH_ITS_HANDLE, WAYS } dump_way;

typedef struct {
    const engine *library;
    tagheap heap;
    uint8_t *region;
    size_t size, start; /* where the region lies in the dump */
    bool big_endian;
    uint8_t *blocks[BLOCKS];
    size_t sizes[BLOCKS];
    uint64_t seed;
    dump_image image;
    char problem[MAX_PROBLEM];
} device;

static _Alignas(16) uint8_t ram[AROUND + MOST + AROUND];
static const dump_hints nothing;

/* Data as programs have it: zeros, text, noise, or small numbers with zeros between. */
static void write_data(device *d, uint8_t *at, size_t size, unsigned style)
{
    for (size_t i = 0; i < size; i++) {
        unsigned random = next_random(&d->seed);
        bool is_low = (uintptr_t)(at + i) % 4 == 0 && random / 256 % 3 == 0;
        at[i] = (uint8_t)(style == 0   ? 0
                          : style == 1 ? 'x'
                          : style == 2 ? random
                          : is_low     ? random % 64
                                       : 0);
    }
}

static device *random_device(uint64_t seed)
{
    static device d;
    d = (device){next_random(&seed) % 2 ? &engine_8 : &engine_16};
    d.region = ram + 128 + next_random(&seed) % (AROUND - 128) / 4 * 4 +
               (seed % 5 == 0 ? seed / 5 % 4 : 0);
    d.size = 400 + next_random(&seed) % (MOST - 400);
    d.big_endian = next_random(&seed) % 2;
    d.seed = seed;
    write_data(&d, ram, sizeof ram, next_random(&seed) % 4);
    size_t max_size = d.size << (next_random(&seed) % 4 == 0 ? 9 : 0);
    CHECK(d.library->init(&d.heap, d.region, d.size, max_size, (tagheap_policy)(seed % 5)) == 0);
    for (unsigned calls = 1 + next_random(&seed) % 80; calls != 0; calls--) {
        unsigned i = calls != 1 ? next_random(&seed) % BLOCKS : 0;
        d.library->free(&d.heap, d.blocks[i]);
        d.sizes[i] = d.library->alignment * (2 + next_random(&seed) % (i != 0 ? 20 : 3)) - 8;
        d.blocks[i] =
            i == 0 || calls % 4 != 0 ? d.library->realloc(&d.heap, NULL, d.sizes[i]) : NULL;
        if (d.blocks[i] != NULL)
            write_data(&d, d.blocks[i], d.sizes[i], i % 4);
    }
    return &d;
}

/* As on a device whose pointers take `width` words. The words are swapped later, with all others. */
static void write_handle(const device *d, uint8_t *at, size_t width)
{
    const tagheap *heap = &d->heap;
    uint32_t words[18] = {0};
    size_t low = d->big_endian,
           flags = (size_t)heap->skipped << 16 | (size_t)heap->policy << 8 | heap->running;
    words[width == 2 ? low : 0] = DEVICE_RAM + (uint32_t)((uint8_t *)heap->words - ram);
    words[width] = d->big_endian ? __builtin_bswap32((uint32_t)flags) : (uint32_t)flags;
    memcpy(words + width + 1, &heap->end, 9 * sizeof heap->end);
    words[10 + 2 * width + low] = (uint32_t)heap->size;
    words[12 + 2 * width + low] = (uint32_t)heap->max_size;
    memcpy(at, words, 56 + 8 * width);
}

static bool inspect(device *d, dump_way way, size_t cut, const dump_hints *hints,
                    dump_report *report)
{
    static uint8_t dump[sizeof ram];
    static dump_heaps found;
    memcpy(dump, ram, sizeof ram);
    if (way == WITH_ITS_HANDLE)
        write_handle(d, dump + 16, 1 + d->seed % 2);
    for (uint32_t *word = (uint32_t *)(void *)dump;
         d->big_endian && (uint8_t *)word != dump + sizeof dump; word++)
        *word = __builtin_bswap32(*word);
    size_t from = way >= ALL_OF_RAM ? 0 : (size_t)(d->region - ram);
    size_t size =
        way >= ALL_OF_RAM ? sizeof ram : d->size - cut + (way == EXACT ? 0 : d->seed % AROUND);
    d->start = (size_t)(d->region - ram) - from;
    return open_image(&d->image, dump + from, size, hints, d->problem) &&
           find_heaps(&found, &d->image, hints, d->problem) && found.count == 1 &&
           examine_dump(report, &found.heaps[0], TAGHEAP_BEST_FIT);
}

static dump_hints address_of(const device *d, dump_way way)
{
    return (dump_hints){NULL, true,
                        DEVICE_RAM + (way >= ALL_OF_RAM ? 0 : (size_t)(d->region - ram)), 0};
}

static size_t usable_size(const device *d, const void *data)
{
    tagheap_block block = {0};
    while (d->library->next_block(&d->heap, &block) && block.data != data) {}
    return block.size;
}

TEST(any_dump_of_a_sound_heap_gives_the_librarys_figures)
{
    for (unsigned seed = 1; seed <= HEAPS; seed++) {
        device *d = random_device(seed);
        dump_report report;
        dump_way way = (dump_way)(seed % WAYS);
        tagheap_stats stats = d->library->get_stats(&d->heap);
        dump_hints address = address_of(d, way);
        CHECK(inspect(d, way, 0, seed / WAYS % 2 ? &nothing : &address, &report));
        CHECK(report.fault == NULL && report.layout.engine == d->library &&
              report.layout.big_endian == d->big_endian);
        CHECK(report.layout.offset + report.layout.skipped == d->start + d->heap.skipped);
        CHECK(report.bytes[LIVE] == stats.used_bytes && report.bytes[FREE] == stats.free_bytes);
        CHECK(report.blocks[FREE] == stats.free_blocks &&
              report.smallest_free == stats.smallest_free);
        CHECK(report.layout.has_handle == (way == WITH_ITS_HANDLE));
        CHECK((way != EXACT && way != WITH_ITS_HANDLE) || report.layout.size == d->size);
        CHECK(way != WITH_ITS_HANDLE ||
              (d->image.has_address && report.layout.origin == DEVICE_RAM));
    }
}

TEST(small_numbers_around_a_heap_are_not_taken_for_a_damaged_one)
{
    device *d = random_device(19315);
    dump_report report;
    for (dump_way way = ALL_OF_RAM; way != WAYS; way++) {
        dump_hints address = address_of(d, way);
        CHECK(inspect(d, way, 0, &address, &report) && report.fault == NULL);
    }
}

TEST(a_cut_dump_is_refused_as_cut)
{
    for (unsigned seed = 1; seed <= HEAPS; seed++) {
        device *d = random_device(seed);
        dump_report report;
        size_t cut = seed % 2 ? 24 + seed % 32 : d->size / 2 - seed % 100;
        if (d->size - cut > 700)
            CHECK(!inspect(d, EXACT, cut, &nothing, &report) &&
                  strstr(d->problem, "is cut") != NULL);
    }
}

TEST(nearly_every_overrun_is_traced_to_its_block_and_none_to_another)
{
    unsigned tried = 0, right = 0;
    for (unsigned seed = 1; seed <= 4 * HEAPS; seed++) {
        device *d = random_device(seed);
        uint8_t *data =
            d->blocks[seed / 64 % BLOCKS] != NULL ? d->blocks[seed / 64 % BLOCKS] : d->blocks[0];
        if (data == NULL)
            continue;
        size_t size = usable_size(d, data),
               length = 1 + next_random(&d->seed) % (seed % 3 ? 16 : 200);
        uint8_t footer[4];
        memcpy(footer, data + size, 4);
        write_data(d, data + (seed % 7 < 4 ? 0 : size), (seed % 7 < 4 ? size : 0) + length,
                   seed / WAYS % 3);
        if (memcmp(footer, data + size, 4) == 0)
            continue;
        dump_report report;
        dump_way way = (dump_way)(seed % WAYS);
        dump_hints address = address_of(d, way);
        bool is_read = inspect(d, way, 0, seed / 16 % 2 ? &nothing : &address, &report);
        CHECK(!is_read || report.fault != NULL);
        CHECK(!is_read || !report.has_culprit ||
              (report.suspects[0].offset == d->start + (size_t)(data - d->region) &&
               report.suspects[0].bytes == size));
        tried++;
        right += is_read && report.has_culprit;
    }
    CHECK(tried > 3 * HEAPS && right >= tried * 0.98);
}

TEST(an_underrun_into_the_header_has_its_own_block_as_a_suspect)
{
    for (unsigned seed = 1; seed <= HEAPS; seed++) {
        device *d = random_device(seed);
        dump_report report;
        if (d->blocks[0] == NULL)
            continue;
        write_data(d, d->blocks[0] - 4, 4, seed % 3);
        dump_way way = (dump_way)(seed % WAYS);
        dump_hints address = address_of(d, way);
        bool is_read = inspect(d, way, 0, &address, &report);
        CHECK(is_read || way == ALL_OF_RAM ||
              d->blocks[0] ==
                  (uint8_t *)d->heap.words + d->library->alignment * (size_t)d->heap.first);
        if (!is_read)
            continue;
        /* A store past the end of the block before it would leave the same bytes. */
        const dump_suspect *last = &report.suspects[report.suspect_count - 1];
        CHECK(report.fault != NULL && report.suspect_count != 0 &&
              strcmp(last->mistake, "underrun") == 0);
        CHECK(last->offset == d->start + (size_t)(d->blocks[0] - d->region));
        CHECK(report.has_culprit == (report.suspect_count == 1));
    }
}

TEST(a_hint_that_is_wrong_is_refused)
{
    device *d = random_device(7);
    dump_report report;
    dump_hints wrong = {.engine = d->library == &engine_8 ? &engine_16 : &engine_8};
    CHECK(!inspect(d, EXACT, 0, &wrong, &report) && strstr(d->problem, "do not match") != NULL);
    wrong = address_of(d, EXACT);
    wrong.address += 4;
    CHECK(!inspect(d, EXACT, 0, &wrong, &report) && strstr(d->problem, "do not match") != NULL);
    wrong = (dump_hints){NULL, true, DEVICE_RAM + 0x1000, 0};
    CHECK(!inspect(d, WITH_ITS_HANDLE, 0, &wrong, &report));
    CHECK(strstr(d->problem, "give --address 0x20000000") != NULL);
    wrong = (dump_hints){.size = d->size + 64};
    CHECK(!inspect(d, ALL_OF_RAM, 0, &wrong, &report) && strstr(d->problem, "--size") != NULL);
}
