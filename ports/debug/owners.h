/* The owner of a block in a debug build: who called for it, and in which task. */
#ifndef TAGHEAP_DEBUG_OWNERS_H
#define TAGHEAP_DEBUG_OWNERS_H

#include "blame.h"

/*% requires sound(heap) && holds_record(heap, PAYLOAD(block)) && field + address_words <= record_length;
    requires not_stopped: running(heap);
    assigns REGION; */
INLINE void set_address_field(const tagheap *heap, units block, size_t field, uintptr_t address)
{
    set_field(heap, block, field + address_words - 1, (uint64_t)address / UINT64_C(0x100000000));
    set_field(heap, block, field, address);
}

/*% requires sound(heap) && holds_record(heap, PAYLOAD(block));
    requires not_stopped: running(heap);
    assigns REGION; */
INLINE void write_context(const tagheap *heap, units block, tagheap_context context)
{
    /*% loop invariant i <= frames_kept;
        loop assigns i, REGION;
        loop variant frames_kept - i; */
    for (size_t i = 0; i < frame_count(); i++)
        set_address_field(heap, block, record_callers() + address_words * i, context.callers[i]);
    if (!option_freertos)
        return;
    set_address_field(heap, block, record_task, context.task);
    /*% loop invariant i <= task_name_words;
        loop assigns i, REGION;
        loop variant task_name_words - i; */
    for (size_t i = 0; i < task_name_words; i++)
        set_field(heap, block, record_task + address_words + i, context.task_name[i]);
}

/* A block that is damaged is left as it is, and its status is returned. */
/*% requires is_heap(heap);
    assigns REGION;
    ensures stopped: stays_stopped{Pre, Post}(heap); */
INLINE tagheap_status write_owner(const tagheap *heap, const void *ptr, tagheap_context context)
{
    units block = live_behind(heap, ptr);
    if (block == 0 || !is_running(heap))
        return block == 0 ? TAGHEAP_NOT_LIVE : TAGHEAP_DAMAGED;
    units size = possible_size(heap, block);
    tagheap_status status = check_live_block(heap, block);
    if (status == TAGHEAP_OK && UNIT_WORDS * size > record_words() + 2) {
        write_context(heap, block, context);
        seal_records(heap, block, size);
    }
    return status;
}

/* Caller 0 is the owner itself. */
/*% requires is_heap(heap);
    assigns \nothing; */
INLINE uintptr_t read_caller(const tagheap *heap, const void *ptr, size_t depth)
{
    units block = block_behind(heap, ptr);
    if (block == 0 || depth >= frame_count())
        return 0;
    tagheap_block_record record = record_of(heap, block);
    size_t field = record_callers() + address_words * depth;
    return record.lead != 0 ? address_field_of(heap, record.place, field) : 0;
}

#endif
