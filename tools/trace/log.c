#include "log.h"

#include <inttypes.h>
#include <string.h>

enum { MAX_PADDING = 1 << 16 };

static const char unmatched[] = "a block is freed or resized, and its allocation is not in the log";

static bool release(builder *b, uint64_t address)
{
    uint32_t slot = find_id(&b->ids, address);
    if (slot != 0 || address == 0)
        return add_free(b, slot);
    b->result->unmatched_frees++;
    return doubt(b, unmatched);
}

static bool take_build(builder *b, const log_event *event)
{
    b->build = (recorded_build){event->old, event->size, event->alignment};
    return (event->old <= MAX_PADDING && event->size <= MAX_PADDING && event->old % 8 == 0 &&
            event->alignment != 0 && event->alignment <= MAX_PADDING) ||
           complain(b, "the recording describes a build that no version of tagheap makes");
}

static bool request(builder *b, const log_event *event)
{
    if (b->result->count == 0)
        b->result->build = b->build;
    if (memcmp(&b->result->build, &b->build, sizeof b->build) != 0)
        doubt(b, "this run is of another build than the runs before it");
    if (event->address == 0 && event->size == 0)
        return event->old == 0 || release(b, event->old);
    if (event->address == 0) {
        b->result->failed_requests++;
        if (b->result->doubt == NULL)
            b->result->remedy = "Record again, with more room for the heap.";
        return doubt(b, "the recorded program ran out of memory");
    }
    /* An address that is handed out again was freed, though the log does not show when. */
    uint32_t occupant = event->address != event->old ? find_id(&b->ids, event->address) : 0;
    b->result->missed_frees += occupant != 0;
    if (occupant != 0 &&
        doubt(b, "an address is handed out again, and its free is not in the log") &&
        !add_free(b, occupant))
        return false;
    uint64_t size = event->size != 0 ? event->size : 1; /* it was given a block of its own */
    uint32_t slot = find_id(&b->ids, event->old);
    if (slot == 0) {
        if (event->old != 0 && !b->has_ids)
            release(b, event->old);
        return add_allocation(b, event->address, size, event->alignment);
    }
    rename_id(&b->ids, slot, event->address);
    return add_resize(b, slot, size);
}

/* Once every block is freed, a heap is as it was after init. */
static bool restart(builder *b, uint64_t alignment)
{
    if (alignment != 8 && alignment != 16)
        return complain(b, "the recording's alignment, %" PRIu64 ", is not 8 or 16", alignment);
    trace *result = b->result;
    if (!b->has_restarted && result->doubt != NULL) {
        complain(b, "note: the device restarts here; the part of a run before this is left out");
        *result = (trace){result->calls, .slots = 1, .format = result->format, b->remedy,
                          result->skipped_lines};
        b->live_bytes = 0;
        free_ids(&b->ids);
    }
    b->has_restarted = true;
    b->build = (recorded_build){0};
    result->device_alignment = (size_t)alignment;
    for (uint32_t slot = 1; slot <= b->ids.used; slot++)
        if (find_id(&b->ids, b->ids.slots[slot].id) == slot && !add_free(b, slot))
            return false;
    free_ids(&b->ids);
    return true;
}

/* On a serial port, a line with a label that no allocation has is a call only if it makes sense. */
static bool is_other_output(const builder *b, log_state *state, const log_event *event)
{
    if (event->label == 0 || (state->known.labels & event->label) != 0)
        return false;
    bool makes_sense =
        event->kind != LOSS && (event->old != 0 ? find_id(&b->ids, event->old) != 0
                                                : b->has_ids || event->address % 4 == 0);
    state->known.labels |= makes_sense && event->old != 0 ? event->label : 0;
    return !makes_sense;
}

void hear_event(log_state *state, log_event event)
{
    builder *b = state->context;
    if (b->has_failed || is_other_output(b, state, &event)) {
        b->result->skipped_lines++;
        return;
    }
    if (event.label != 0 && event.address > UINT32_MAX && !b->has_ids)
        b->result->device_alignment = 16;
    if (event.kind == LOSS) {
        b->result->unread_calls += event.size;
        doubt(b, event.cause);
    }
    if (event.kind == UNTRACED) {
        b->result->untraced_results++;
        event.address = UINT64_MAX - b->result->untraced_results;
        bool is_first_doubt = b->result->doubt == NULL;
        doubt(b, "this block cannot be followed, since the log does not give its address");
        if (is_first_doubt && event.line != 0)
            b->result->doubt_line = event.line;
    }
    b->has_failed = event.kind == REQUEST || event.kind == UNTRACED ? !request(b, &event)
                    : event.kind == BUILD                           ? !take_build(b, &event)
                    : event.kind == RELEASE                         ? !release(b, event.old)
                                            : event.kind == RESTART && !restart(b, event.alignment);
}
