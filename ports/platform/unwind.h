/* The default for the hook that finds a block's callers. It uses the toolchain's own unwinder. */
#ifndef TAGHEAP_PLATFORM_UNWIND_H
#define TAGHEAP_PLATFORM_UNWIND_H

#include <unwind.h>

#include "interface.h"

typedef struct {
    uintptr_t *callers;
    size_t room, found;
} tagheap_backtrace;

/* Trusted. The frames up to callers[0] are the drop-in's own. Thumb code may or may not set bit 0. */
static _Unwind_Reason_Code note_frame(struct _Unwind_Context *frame, void *argument)
{
    tagheap_backtrace *trace = argument;
    uintptr_t address = _Unwind_GetIP(frame);
#if defined(__ARM_ARCH_PROFILE) && __ARM_ARCH_PROFILE == 'M'
    /* A kernel gives a task a return address that follows no BL or BLX, and so is no caller's. */
    const uint16_t *next = (const uint16_t *)(address & ~(uintptr_t)1);
    if ((next[-1] & 0xFF87) != 0x4780 && (next[-2] >> 11 != 0x1E || (next[-1] & 0xD000) != 0xD000))
        return _URC_END_OF_STACK;
#endif
    if (trace->found != 0)
        trace->callers[trace->found++] = address;
    else if ((address | 1) == (trace->callers[0] | 1))
        trace->found = 1;
    return trace->found < trace->room ? _URC_NO_REASON : _URC_END_OF_STACK;
}

#ifdef __ARM_EABI__
#pragma weak _Unwind_Backtrace /* any code with unwind tables brings it in */
#endif

/* Trusted: the program may replace it. */
__attribute__((weak))
TAGHEAP_CODE("tagheap_unwind") void TAGHEAP_OWN(unwind)(uintptr_t *callers, size_t room)
{
    tagheap_backtrace trace = {callers, room, 0};
#ifdef __ARM_EABI__
    if (_Unwind_Backtrace != NULL)
        (void)_Unwind_Backtrace(note_frame, &trace);
#else
    /* This unwinder may call malloc, and aborts if it has no table for its own caller. */
    TAGHEAP_DATA static volatile bool is_unwinding;
    if (is_unwinding)
        return;
    is_unwinding = true;
    if (_Unwind_FindEnclosingFunction(__builtin_return_address(0)) != NULL)
        (void)_Unwind_Backtrace(note_frame, &trace);
    is_unwinding = false;
#endif
}

#endif
