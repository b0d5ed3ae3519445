/* The memory map at one moment. */
#include <inttypes.h>

#include "command.h"

void visit_stretches(const replay *run, stretch_visitor *visit, void *context)
{
    size_t reached = 0;
    for (tagheap_block block = {0}; run->plan.engine->next_block(&run->heap, &block);) {
        size_t offset = (size_t)((uint8_t *)block.data - run->region);
        visit(context, reached, offset - reached, BOOKKEEPING);
        visit(context, offset, block.size, block.live ? LIVE : FREE);
        reached = offset + block.size;
    }
    visit(context, reached, run->size - reached, BOOKKEEPING);
}

static void print_row(void *context, size_t offset, size_t bytes, stretch_kind kind)
{
    const options *given = context;
    if (given->json) {
        json_object(NULL);
        json_number("offset", offset);
        json_number("bytes", bytes);
        json_text("kind", stretch_name(kind));
        json_end();
    } else if (kind != BOOKKEEPING || bytes != BLOCK_TAG_BYTES) {
        if (given->has_address)
            printf("0x%08" PRIx64 " ", given->address + offset);
        printf("%10zu %10zu  %s\n", offset, bytes, stretch_name(kind));
    }
}

void print_map(const options *given, const replay_plan *plan, size_t size, size_t calls)
{
    replay run;
    start_replay(&run, plan, size);
    replay_until(&run, calls);
    clear_progress();
    unsigned line = calls != 0 ? plan->trace->calls[calls - 1].line : 0;
    if (given->json) {
        json_number("block_bookkeeping_bytes", BLOCK_TAG_BYTES);
        json_number("map_line", line);
        json_array("map");
        visit_stretches(&run, print_row, (void *)given);
        json_end();
    } else {
        if (calls == 0)
            printf("\nMemory map before the first call\n");
        else
            printf("\nMemory map after line %u%s\n", line,
                   calls == plan->trace->peak_calls ? ", the peak" : "");
        printf("%10s %10s\n", "offset", "bytes");
        visit_stretches(&run, print_row, (void *)given);
        printf("Each block costs %d bytes of bookkeeping, a header and a footer that have no row, "
               "and is\n"
               "rounded up to a multiple of %zu. The first row holds the list heads, and the last "
               "the live "
               "map.\n",
               BLOCK_TAG_BYTES, plan->engine->alignment);
    }
    end_replay(&run);
}

typedef struct {
    const options *given;
    const dump_layout *layout;
} dump_map;

static void print_dump_row(void *context, size_t offset, size_t bytes, stretch_kind kind)
{
    const dump_map *map = context;
    if (!map->given->has_mark ||
        (kind == LIVE && record_in_dump(map->layout, offset, bytes).serial > map->given->mark))
        print_row((void *)map->given, offset, bytes, kind);
}

void print_dump_map(const options *given, const dump_layout *layout)
{
    if (given->json)
        json_array("map");
    else
        printf("\n%s\n%s%10s %10s\n",
               given->has_mark ? "The blocks made after the mark"
                               : "Memory map, without the 8 bytes of tags between blocks",
               given->has_address ? "   address " : "", "offset", "bytes");
    visit_dump(layout, print_dump_row, &(dump_map){given, layout});
    if (given->json)
        json_end();
}
