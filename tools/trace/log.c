#include "log.h"

#include <inttypes.h>

static bool release(builder *b, uint64_t address)
{
    uint32_t slot = find_id(&b->ids, address);
    if (slot != 0 || address == 0)
        return add_free(b, slot);
    b->result->unmatched_frees++;
    return true;
}

static bool request(builder *b, const log_event *event)
{
    if (event->address == 0 && event->size == 0)
        return event->old == 0 || release(b, event->old);
    if (event->address == 0) {
        b->result->failed_requests++;
        return true;
    }
    /* An address that is handed out again was freed, though the log does not show when. */
    uint32_t occupant = event->address != event->old ? find_id(&b->ids, event->address) : 0;
    b->result->missed_frees += occupant != 0;
    if (occupant != 0 && !add_free(b, occupant))
        return false;
    uint64_t size = event->size != 0 ? event->size : 1; /* it was given a block of its own */
    uint32_t slot = find_id(&b->ids, event->old);
    if (slot == 0) {
        b->result->unmatched_frees += event->old != 0 && event->old != event->address;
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
    b->result->device_alignment = (size_t)alignment;
    for (uint32_t slot = 1; slot <= b->ids.used; slot++)
        if (find_id(&b->ids, b->ids.slots[slot].id) == slot && !add_free(b, slot))
            return false;
    free_ids(&b->ids);
    return true;
}

static bool report_loss(const builder *b, uint64_t lines)
{
    if (b->result->device_alignment == 0)
        return complain(b,
                        "the start of the recording is lost; capture it from the device's reset");
    if (lines == 0)
        return complain(b, "this line of the recording is out of order, or follows a lost restart");
    return complain(b, "the recording has lost %" PRIu64 " line%s before this one", lines,
                    lines == 1 ? "" : "s");
}

bool read_log_line(builder *b, line_parser *parse, log_state *state)
{
    log_event event = {0};
    if (b->reader.truncated || !parse(state, b->reader.text, &event)) {
        b->result->skipped_lines += b->reader.text[0] != '\0';
        return true;
    }
    switch (event.kind) {
    case NO_CALL:
        break;
    case UNTRACED:
        b->result->untraced_results++;
        event.address = UINT64_MAX - b->reader.number;
        return request(b, &event);
    case REQUEST:
        return request(b, &event);
    case RELEASE:
        return release(b, event.old);
    case RESTART:
        return restart(b, event.alignment);
    case LOSS:
        return report_loss(b, event.size);
    }
    return true;
}
