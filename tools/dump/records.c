/* The records of a debug build, in both versions. docs/debugging.md has their formats. */
#include "layout.h"

enum { LIVE_MARK = 0x74684400, FREED_MARK = 0x74684600 }; /* and the version, in the low byte */
enum { LEAD = 1, SIZE, SERIAL, SHAPE, SEAL, TASK };
enum { OWNER_IN_VERSION_1 = 3, FREED_LEAD_IN_VERSION_1 = 6, NAME_WORDS = 3 };

typedef struct {
    const dump_layout *layout;
    size_t first;
    record_kind kind;
} record_place;

static uint32_t field(record_place at, size_t index)
{
    return word_at(at.layout,
                   at.kind == REAR_RECORD ? (uint64_t)at.first - index : at.first + index);
}

static uint64_t address_field(record_place at, size_t index, size_t words)
{
    return (words == 2 ? (uint64_t)field(at, index + 1) << 32 : 0) | field(at, index);
}

static dump_record read_version_1(record_place at)
{
    bool is_live = at.kind == FRONT_RECORD;
    uint32_t lead = field(at, is_live ? LEAD : FREED_LEAD_IN_VERSION_1), seal = lead;
    for (size_t i = SIZE; i <= SEAL; i++)
        seal ^= field(at, i);
    if (at.kind == REAR_RECORD || seal != (is_live ? LIVE_MARK : FREED_MARK) + 1u ||
        (is_live && field(at, 0) != seal))
        return (dump_record){0};
    return (dump_record){lead, field(at, SIZE), is_live ? 24 : 28, .version = 1,
                         .owner.callers = {address_field(at, OWNER_IN_VERSION_1, 2)}};
}

static dump_record read_version_2(record_place at)
{
    bool is_live = at.kind != FREED_RECORD;
    uint32_t shape = field(at, SHAPE), seal = (is_live ? LIVE_MARK : FREED_MARK) + 2u;
    size_t callers = shape % 256, width = shape / 256 % 256, task_words = shape >> 16;
    size_t words = TASK + task_words + width * callers;
    if (callers == 0 || callers > MAX_CALLERS || (width != 1 && width != 2) ||
        (task_words != 0 && task_words != width + NAME_WORDS) || (is_live && field(at, 0) != seal))
        return (dump_record){0};
    for (size_t i = is_live ? LEAD : SIZE; i < words; i++)
        seal = i != SEAL ? 31 * seal + field(at, i) : seal;
    if (seal != field(at, SEAL))
        return (dump_record){0};
    dump_record record = {field(at, is_live ? LEAD : SERIAL), field(at, SIZE), 4 * words,
                          .version = 2, is_live ? field(at, SERIAL) : 0};
    for (size_t i = 0; i < callers; i++)
        record.owner.callers[i] = address_field(at, TASK + task_words + width * i, width);
    record.owner.task = task_words != 0 ? address_field(at, TASK, width) : 0;
    for (size_t i = 0; task_words != 0 && i < 4 * (size_t)NAME_WORDS; i++)
        record.owner.task_name[i] = (char)(field(at, TASK + width + i / 4) >> 8 * (i % 4));
    return record;
}

dump_record read_record(const dump_layout *layout, size_t offset, size_t bytes, record_kind kind)
{
    record_place at = {layout, index_at(layout, kind == REAR_RECORD ? offset + bytes - 4 : offset),
                       kind};
    dump_record record = read_version_2(at);
    record = record.lead != 0 ? record : read_version_1(at);
    uint64_t needs = (uint64_t)record.lead + record.size;
    if (kind != FREED_RECORD)
        needs += record.version == 2 ? record.bytes + 1 : 1;
    return record.lead > record.bytes && needs <= bytes ? record : (dump_record){0};
}

dump_record record_in_dump(const dump_layout *layout, size_t offset, size_t bytes)
{
    dump_record front = read_record(layout, offset, bytes, FRONT_RECORD);
    return front.lead != 0 ? front : read_record(layout, offset, bytes, REAR_RECORD);
}

bool looks_like_a_debug_block(const dump_layout *layout, size_t offset)
{
    record_place at = {layout, index_at(layout, offset), FRONT_RECORD};
    return (field(at, 0) == LIVE_MARK + 1u) + (field(at, LEAD) == 32) +
               (field(at, 6) == 0xFDFDFDFD) + (field(at, 7) == 0xFDFDFDFD) >
           2;
}
