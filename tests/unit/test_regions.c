/* Several regions behind one interface. fuzz/harnesses/standalone/regions.c judges it by the model. */
#include "tagheap_regions.c" // NOLINT(bugprone-suspicious-include)
#include "test.h"

static _Alignas(16) uint8_t ram[4096];

static tagheap_status start_two(tagheap_regions *set, void *second, size_t size)
{
    static tagheap_bank banks[2];
    banks[0] = (tagheap_bank){.start = ram + 2048, .size = 1024};
    banks[1] = (tagheap_bank){.start = second, .size = size};
    return tagheap_regions_init(set, banks, 2, TAGHEAP_FIRST_FIT);
}

TEST(each_refusal_of_a_set_of_banks_is_named)
{
    tagheap_regions set;
    CHECK(start_two(&set, ram + 1025, 1024) == TAGHEAP_REGIONS_OVERLAP);
    CHECK(start_two(&set, ram + 3071, 1024) == TAGHEAP_REGIONS_OVERLAP);
    CHECK(start_two(&set, ram, 4096) == TAGHEAP_REGIONS_OVERLAP);
    CHECK(start_two(&set, NULL, 1024) == TAGHEAP_NULL_ARGUMENT);
    CHECK(start_two(&set, ram, 100) == TAGHEAP_TOO_SMALL);
    CHECK(start_two((tagheap_regions *)(void *)ram, ram, 1024) == TAGHEAP_HANDLE_INSIDE);
    CHECK(holds_only(ram, sizeof ram, 0) && tagheap_regions_alloc(&set, 1) == NULL);
    CHECK(tagheap_regions_health(&set) == TAGHEAP_NOT_INITIALISED);
    CHECK(strcmp(tagheap_regions_status_text(TAGHEAP_REGIONS_OVERLAP), "two regions overlap") == 0);
    CHECK(tagheap_port_status_text(TAGHEAP_REGIONS_OVERLAP) != NULL);
    CHECK(tagheap_port_status_text(TAGHEAP_DAMAGED) == NULL);
}

TEST(adjacent_banks_are_tried_in_order_and_never_joined)
{
    tagheap_regions set;
    CHECK(start_two(&set, ram + 1024, 1024) == TAGHEAP_OK);
    CHECK(tagheap_regions_alloc(&set, 1100) == NULL);
    uint8_t *data = memset(tagheap_regions_alloc(&set, 100), 7, 100);
    uint8_t *pin = tagheap_regions_alloc(&set, 500);
    CHECK(data > ram + 2048 && pin > data);
    data = tagheap_regions_realloc(&set, data, 600);
    CHECK(data > ram + 1024 && data < ram + 2048 && holds_only(data, 100, 7));
    tagheap_counters counters = tagheap_regions_get_counters(&set);
    CHECK(counters.allocations == 2 && counters.frees == 0 && counters.failed_requests == 1);
    CHECK(counters.peak_used_bytes == 504 + 600 && counters.live_blocks == 2);
}

TEST(a_stopped_bank_refuses_its_blocks_and_the_other_goes_on)
{
    tagheap_regions set;
    start_two(&set, ram, 1024);
    uint8_t *kept = tagheap_regions_alloc(&set, 24);
    uint8_t *stale = tagheap_regions_alloc(&set, 24);
    tagheap_regions_free(&set, stale);
    memset(stale, 'x', 4);
    uint8_t *other = tagheap_regions_alloc(&set, 24);
    CHECK(other != NULL && other < ram + 1024 && tagheap_regions_health(&set) == TAGHEAP_DAMAGED);
    CHECK(tagheap_regions_free(&set, kept) == TAGHEAP_DAMAGED);
    CHECK(tagheap_regions_realloc(&set, kept, 8) == NULL);
    void *where;
    CHECK(tagheap_regions_check(&set, &where) == TAGHEAP_BAD_BACK_LINK && where == stale);
    CHECK(tagheap_regions_free(&set, other) == TAGHEAP_OK);
}
