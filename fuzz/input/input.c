#include "input.h"

#include "policy_names.h"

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

/* Most regions are small, since the oracles read all of one after every call. */
static unsigned size_shift(const setup *config, unsigned scale)
{
    if (config->version == 0)
        return scale < 8 ? 0 : scale - 7;
    unsigned small = config->harness == MISTAKES_HARNESS ? 13 : 11;
    return scale <= small ? 0 : 2 * (scale - small);
}

setup next_setup(input *in)
{
    uint8_t flags = next_byte(in);
    uint8_t placement = next_byte(in);
    uint32_t size_bits = next_number(in, 2);
    setup decoded = {
        .version = flags >> 5,
        .misalignment = placement & 31u,
        .at_end = (flags & 16) != 0,
    };
    decoded.harness = (harness)(decoded.version == 0 ? flags & 1 : next_byte(in) % 3);
    decoded.policy = (tagheap_policy)(decoded.version == 0 ? flags >> 1 & 3 : flags & 7);
    decoded.size = 320 + ((size_t)(size_bits & 0xFFF) << size_shift(&decoded, size_bits >> 12));
    decoded.max_size =
        (flags & 8) != 0 ? decoded.size * 2 + ((size_t)512 << (placement >> 5)) : decoded.size;
    return decoded;
}

bool is_known(const setup *config)
{
    return config->version <= LATEST_VERSION && (int)config->policy < POLICIES;
}

static size_code next_code(input *in)
{
    uint8_t mode = next_byte(in);
    return (size_code){mode, next_byte(in)};
}

call next_call(input *in, unsigned version, bool with_mistakes)
{
    // clang-format off
    static const call_kind kinds[32] = {
        CALL_ALLOC, CALL_ALLOC, CALL_ALLOC, CALL_ALLOC,
        CALL_FREE, CALL_FREE, CALL_FREE, CALL_REALLOC,
        CALL_REALLOC, CALL_CALLOC, CALL_ALIGNED, CALL_BAD_POINTER,
        CALL_FORGE, CALL_OVERRUN, CALL_GROW, CALL_SEEK,
        CALL_ALIGNED_REALLOC, CALL_ALIGNED_REALLOC, CALL_RESET_PEAKS, CALL_ALLOC,
        CALL_ALLOC, CALL_ALLOC, CALL_FREE, CALL_FREE,
        MISTAKE_OVERRUN, MISTAKE_OVERRUN, MISTAKE_UNDERRUN, MISTAKE_AFTER_FREE,
        MISTAKE_AFTER_FREE, MISTAKE_STORE, MISTAKE_STORE, MISTAKE_RETAG,
    };
    // clang-format on
    unsigned kind = next_byte(in) % (version == 0 ? 16u : 32u);
    kind = with_mistakes ? kind : kind % 24;
    call decoded = {.kind = kinds[kind]};
    if (version >= 2 && (kind == 21 || kind == 30))
        decoded.kind = kind == 21 ? CALL_CROWD : MISTAKE_MISFILE;
    decoded.pick = next_byte(in);
    decoded.size = next_code(in);
    if (decoded.kind >= MISTAKE_OVERRUN || decoded.kind == CALL_ALIGNED_REALLOC)
        decoded.word = next_code(in);
    return decoded;
}

size_t decode_alignment(uint8_t pick)
{
    return pick < 128   ? (size_t)1 << pick % 13
           : pick < 192 ? (size_t)1 << (pick - 128u) % (8 * sizeof(size_t))
           : pick < 255 ? (pick - 192u) * 3
                        : SIZE_MAX;
}

size_t decode_count(uint8_t pick)
{
    return pick < 128 ? pick % 8u : (size_t)1 << pick % 32;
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
