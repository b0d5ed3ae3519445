/* Reading a region with no handle: every layout, each cut, and the usual kinds of damage. */
#include "../test.h"
#include "heap/dump.h"

enum { MOST = 6000, BLOCKS = 24, HEAPS = 400 };

typedef struct {
    const engine *library;
    tagheap heap;
    uint8_t *region;
    size_t size, skipped;
    bool big_endian;
    uint8_t *blocks[BLOCKS];
    size_t sizes[BLOCKS];
    uint8_t dump[2 * MOST];
    char problem[MAX_PROBLEM];
} device;

static device *random_device(uint64_t seed)
{
    static _Alignas(16) uint8_t ram[MOST + 16];
    static device d;
    d = (device){next_random(&seed) % 2 ? &engine_8 : &engine_16};
    d.region = ram + next_random(&seed) % 16;
    d.size = 400 + next_random(&seed) % (MOST - 400);
    d.skipped = -(uintptr_t)d.region % d.library->alignment;
    d.big_endian = next_random(&seed) % 2;
    for (size_t i = 0; i < sizeof ram; i++)
        ram[i] = (uint8_t)(seed % 3 != 0 ? 0 : i * i >> 3);
    size_t max_size = d.size << (next_random(&seed) % 4 == 0 ? 9 : 0);
    CHECK(d.library->init(&d.heap, d.region, d.size, max_size, (tagheap_policy)(seed % 5)) == 0);
    for (unsigned calls = 1 + next_random(&seed) % 80; calls != 0; calls--) {
        unsigned i = calls != 1 ? next_random(&seed) % BLOCKS : 0;
        d.library->free(&d.heap, d.blocks[i]);
        d.sizes[i] = d.library->alignment * (i != 0 ? 2 + next_random(&seed) % 20 : 2) - 8;
        d.blocks[i] =
            i == 0 || calls % 4 != 0 ? d.library->realloc(&d.heap, NULL, d.sizes[i]) : NULL;
        for (size_t byte = 0; d.blocks[i] != NULL && byte < d.sizes[i]; byte++)
            d.blocks[i][byte] = (uint8_t)(i % 3 != 0 ? next_random(&seed) : 0);
    }
    return &d;
}

static bool inspect(device *d, size_t size, const dump_hints *hints, dump_report *report)
{
    memcpy(d->dump, d->region, d->size);
    for (size_t at = d->skipped; d->big_endian && at + 4 <= d->size; at += 4)
        for (size_t i = 0; i < 4; i++)
            d->dump[at + i] = d->region[at + 3 - i];
    dump_layout layout;
    return find_layout(&layout, d->dump, size, hints, d->problem) &&
           examine_dump(report, &layout, TAGHEAP_BEST_FIT);
}

static const dump_hints nothing;

TEST(a_whole_or_longer_dump_gives_the_librarys_figures)
{
    for (unsigned seed = 1; seed <= HEAPS; seed++) {
        device *d = random_device(seed);
        dump_report report;
        tagheap_stats stats = d->library->get_stats(&d->heap);
        dump_hints address = {NULL, true, (uintptr_t)d->region, 0};
        CHECK(seed % 4 != 0 ? inspect(d, d->size, &nothing, &report)
                            : inspect(d, d->size + seed % 512 * 7, &address, &report));
        CHECK(report.fault == TAGHEAP_OK && report.layout.engine == d->library);
        CHECK(report.layout.big_endian == d->big_endian && report.layout.skipped == d->skipped);
        CHECK(report.bytes[LIVE] == stats.used_bytes && report.bytes[FREE] == stats.free_bytes);
        CHECK(report.blocks[FREE] == stats.free_blocks &&
              report.smallest_free == stats.smallest_free);
    }
}

TEST(a_cut_dump_is_refused_as_cut)
{
    for (unsigned seed = 1; seed <= HEAPS; seed++) {
        device *d = random_device(seed);
        dump_report report;
        size_t kept = seed % 2 ? d->size - 24 - seed % 32 : d->size / 2 + seed;
        if (kept + 24 <= d->size && kept > 700)
            CHECK(!inspect(d, kept, &nothing, &report) && strstr(d->problem, "is cut") != NULL);
    }
}

TEST(an_overrun_is_traced_to_its_block)
{
    for (unsigned seed = 1; seed <= HEAPS; seed++) {
        device *d = random_device(seed);
        tagheap_block block = {0};
        while (d->library->next_block(&d->heap, &block) && block.data != d->blocks[0])
            ;
        if (d->blocks[0] == NULL)
            continue;
        memset(d->blocks[0] + block.size, seed % 2 ? 'x' : 0, 1 + seed / 2 % 8);
        dump_report report;
        CHECK(inspect(d, d->size, &(dump_hints){NULL, true, (uintptr_t)d->region, 0}, &report));
        CHECK(report.fault != TAGHEAP_OK && report.culprit_bytes == block.size);
        CHECK(d->region + report.culprit_offset == d->blocks[0]);
        CHECK(report.fault_offset - report.culprit_offset - block.size <= 4);
    }
}

TEST(a_hint_that_is_wrong_is_refused)
{
    device *d = random_device(7);
    dump_report report;
    const engine *other = d->library == &engine_8 ? &engine_16 : &engine_8;
    CHECK(!inspect(d, d->size, &(dump_hints){.engine = other}, &report));
    CHECK(strstr(d->problem, "do not match the dump's layout") != NULL);
    CHECK(!inspect(d, d->size, &(dump_hints){NULL, true, (uintptr_t)d->region + 4, 0}, &report));
    CHECK(strstr(d->problem, "do not match the dump's layout") != NULL);
}
