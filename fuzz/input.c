#include "input.h"

uint8_t next_byte(input *in)
{
    if (in->left == 0)
        return 0;
    in->left--;
    return *in->bytes++;
}

uint32_t next_number(input *in, int bytes)
{
    uint32_t number = 0;
    for (int i = 0; i < bytes; i++)
        number |= (uint32_t)next_byte(in) << (8 * i);
    return number;
}

setup next_setup(input *in)
{
    uint8_t flags = next_byte(in);
    uint8_t placement = next_byte(in);
    uint32_t size_bits = next_number(in, 2);
    unsigned scale = size_bits >> 12;
    setup decoded = {
        .version = flags >> 5,
        .harness = (harness)(flags & 1),
        .policy = (tagheap_policy)(flags >> 1 & 3),
        .misalignment = placement & 31u,
        .size = 320 + ((size_t)(size_bits & 0xFFF) << (scale < 8 ? 0 : scale - 7)),
        .at_end = (flags & 16) != 0,
    };
    decoded.max_size =
        (flags & 8) != 0 ? decoded.size * 2 + ((size_t)512 << (placement >> 5)) : decoded.size;
    return decoded;
}

call next_call(input *in)
{
    static const call_kind kinds[16] = {
        CALL_ALLOC, CALL_ALLOC,   CALL_ALLOC,   CALL_ALLOC,  CALL_FREE,    CALL_FREE,
        CALL_FREE,  CALL_REALLOC, CALL_REALLOC, CALL_CALLOC, CALL_ALIGNED, CALL_BAD_POINTER,
        CALL_FORGE, CALL_OVERRUN, CALL_GROW,    CALL_SEEK,
    };
    call decoded;
    decoded.kind = kinds[next_byte(in) % 16];
    decoded.pick = next_byte(in);
    decoded.size.mode = next_byte(in);
    decoded.size.value = next_byte(in);
    return decoded;
}

static size_t nudge(uint64_t base, int by)
{
    uint64_t size = by < 0 && base < (uint64_t)-by ? 0 : base + (uint64_t)(int64_t)by;
    return size > SIZE_MAX ? SIZE_MAX : (size_t)size;
}

size_t decode_size(size_code code, size_t region, size_t largest_free, size_t picked_free)
{
    int by = (code.mode >> 3) - (code.mode >= 128 ? 32 : 0);
    switch (code.mode % 8) {
    case 0:
        return code.value;
    case 1:
        return code.value % 64u;
    case 2:
        return nudge(UINT64_C(16) * code.value, by);
    case 3:
        return nudge(largest_free, by);
    case 4:
        return nudge(picked_free, by);
    case 5:
        return SIZE_MAX - code.value;
    case 6:
        return nudge(UINT64_C(1) << code.value % 64, by);
    default:
        return nudge(region / 512 * code.value, by);
    }
}
