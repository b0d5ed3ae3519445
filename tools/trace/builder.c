#include "builder.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>

bool complain(const builder *b, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    fprintf(b->messages, "%s:%" PRIu64 ": ", b->name, b->reader.number + (b->reader.number == 0));
    vfprintf(b->messages, format, args);
    fputc('\n', b->messages);
    va_end(args);
    return false;
}

bool doubt(builder *b, const char *cause)
{
    if (b->result->doubt == NULL) {
        b->result->doubt = cause;
        b->result->doubt_line = b->reader.number;
    }
    return true;
}

static void track_peak(builder *b, uint32_t slot, uint64_t size)
{
    if (b->result->peak_bytes == UINT64_MAX)
        return;
    b->live_bytes -= b->ids.slots[slot].size;
    b->live_bytes = size < UINT64_MAX - b->live_bytes ? b->live_bytes + size : UINT64_MAX;
    if (b->live_bytes > b->result->peak_bytes) {
        b->result->peak_bytes = b->live_bytes;
        b->result->peak_calls = b->result->count;
    }
}

static bool append(builder *b, unsigned kind, uint32_t slot, uint64_t size, unsigned shift)
{
    trace *result = b->result;
    if (result->count == b->capacity) {
        b->capacity = 2 * b->capacity + 256;
        trace_call *calls = realloc(result->calls, b->capacity * sizeof *calls);
        if (calls == NULL)
            return complain(b, "out of memory");
        result->calls = calls;
    }
    result->calls[result->count++] =
        (trace_call){size, slot & 0x7FFFFFF, shift & 31, b->reader.number & 0x3FFFFFFF, kind & 3};
    if (slot != 0) {
        track_peak(b, slot, size);
        b->ids.slots[slot].size = size;
        b->ids.slots[slot].line = b->reader.number;
    }
    return true;
}

/* An alignment is rounded up to a power of two, as glibc's memalign does. */
static unsigned shift_of(builder *b, uint64_t alignment)
{
    unsigned shift = 0;
    while (UINT64_C(1) << shift < alignment)
        shift++;
    if (shift > b->result->largest_shift)
        b->result->largest_shift = shift;
    return shift;
}

bool add_allocation(builder *b, uint64_t id, uint64_t size, uint64_t alignment)
{
    if (alignment > UINT64_C(1) << MAX_ALIGNMENT_SHIFT)
        return complain(b, "the alignment %" PRIu64 " is above the limit of 2 GiB", alignment);
    uint32_t slot = add_id(&b->ids, id);
    if (slot == 0)
        return complain(b, "out of memory");
    if (slot >= b->result->slots)
        b->result->slots = (size_t)slot + 1;
    return append(b, TRACE_ALLOC, slot, size, shift_of(b, alignment));
}

bool add_resize(builder *b, uint32_t slot, uint64_t size)
{
    return append(b, TRACE_REALLOC, slot, size, shift_of(b, b->build.moves_at));
}

bool add_free(builder *b, uint32_t slot)
{
    if (slot != 0)
        remove_id(&b->ids, slot);
    return append(b, TRACE_FREE, slot, 0, 0);
}
