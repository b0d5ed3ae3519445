/* How a call takes and releases the lock. */
#ifndef TAGHEAP_HEAP_CALL_H
#define TAGHEAP_HEAP_CALL_H

#include "history.h"

/* A flag that is up during each such call. The lock may be empty, and none keeps out an interrupt,
 * so this is what turns away a call that cuts into another. */
TAGHEAP_DATA static void *volatile busy; /* any address will do for up, and its own is at hand */

/* Trusted: WP follows one call at a time. False if the flag was up already. An interrupt between the
 * test and the store lowers the flag again before it returns. A task with no lock may not, and to be
 * sure of that takes an exchange. */
/*@ requires locks == 1 && has_flag == 0;
    assigns has_flag;
    ensures has_flag == \result && (is_cutting_in ? \result == 0 : \result == 1); */
/*% requires locks == 1 && has_flag == 0;
    assigns has_flag;
    ensures has_flag == \result && (is_cutting_in ? \result == 0 : \result == 1); */
INLINE bool raise_flag(void)
{
#if !defined(TAGHEAP_FOR_FREERTOS) && __GCC_ATOMIC_POINTER_LOCK_FREE == 2
    if (RARELY(__atomic_exchange_n(&busy, (void *)&busy, __ATOMIC_RELAXED) != NULL))
        return false;
#else
    if (RARELY(busy != NULL))
        return false;
    busy = (void *)&busy;
#endif
    __atomic_signal_fence(__ATOMIC_SEQ_CST);
    return true;
}

/* Trusted, likewise. */
/*@ requires has_flag != 0;
    assigns has_flag;
    ensures has_flag == 0; */
/*% requires has_flag != 0;
    assigns has_flag;
    ensures has_flag == 0; */
INLINE void lower_flag(void)
{
    __atomic_signal_fence(__ATOMIC_SEQ_CST);
    busy = NULL;
}

/* Whether the main bank is all there is to a call, if it serves it. */
/*@ requires in_order;
    assigns \nothing;
    ensures \result != 0; */
/*% requires banks_sound;
    assigns \nothing; */
INLINE bool has_fast_path(void)
{
    return !option_debug &&
           !(option_banks && (first_other_bank() != NULL || is_reserved(&main_bank)));
}

/*@ requires is_locked;
    assigns locks, has_flag;
    ensures is_unlocked; */
/*% requires is_locked;
    assigns locks, has_flag;
    ensures is_unlocked; */
INLINE void end_fast_call(tagheap_caller caller)
{
    lower_flag();
    unlock_heap(caller);
}

/* Ends any other call, and then tells the hook of a fault. `ptr` is the call's own. */
/*@ requires working && status != TAGHEAP_REENTERED;
    assigns locks, has_flag, faults, last_fault, last_culprit, main_bank.was_running;
    ensures ready && (status != TAGHEAP_OK ? tells_hook{Pre, Post}(ptr) : faults == \old(faults)); */
/*% requires banks_sound && locks == 1 && has_flag == (status != TAGHEAP_REENTERED ? 1 : 0);
    assigns locks, has_flag, faults, last_fault, last_culprit, chain[0 .. others]->was_running,
      view, waiting_fault, suspect;
    ensures unlocked: at_rest;
    ensures keeps_regions{Pre, Post} && leaves_alone{Pre, Post}; */
OUT_OF_LINE void end_call(tagheap_status status, void *ptr, tagheap_caller caller,
                          tagheap_outcome outcome)
{
    tagheap_fault fault = {status, ptr};
    if (status != TAGHEAP_REENTERED) {
        if (option_view && keep_history != NULL) {
            //% calls update_view;
            //@ calls update_view;
            keep_history(status, outcome);
        }
        fault.status = damage_or(status);
        if (option_debug)
            fault = fault_to_report(&bank_of(ptr)->heap, fault);
        lower_flag();
    }
    unlock_heap(caller);
    if (fault.status == TAGHEAP_OK)
        return;
    TAGHEAP_OWN(fault)(fault.status, fault.ptr);
    if (option_debug && status != TAGHEAP_REENTERED)
        forget_suspect();
}

/* False if this call has cut into another, and so has been ended and reported. */
/*@ requires is_unlocked && !is_cutting_in;
    assigns locks, has_flag;
    ensures \result != 0 && is_locked; */
/*% requires at_rest;
    assigns locks, has_flag, faults, last_fault, last_culprit, chain[0 .. others]->was_running,
      view, waiting_fault, suspect;
    ensures \result != 0 ? changing && !is_cutting_in : at_rest && is_cutting_in;
    ensures keeps_regions{Pre, Post} && leaves_alone{Pre, Post}; */
INLINE bool may_begin(tagheap_caller caller, void *ptr)
{
    lock_heap(caller);
    if (raise_flag())
        return true;
    end_call(TAGHEAP_REENTERED, ptr, caller, outcome_unchanged);
    return false;
}

/* Zeroes a block from byte `kept` on, while other calls may run. A stopped bank is evidence, and is
 * left alone. False if it has found no block to zero. */
/*@ requires ready;
    assigns locks, main_bank.heap.words[0 .. REGION_WORDS(main_bank.heap.end) - 1];
    ensures valid: ready;
    ensures effect: is_live(HEAP, ptr) ? \result != 0 && zeroes_from{Pre, Post}(ptr, kept) : all_kept{Pre, Post}; */
/*% requires at_rest;
    ensures unlocked: at_rest && keeps_regions{Pre, Post};
    ensures refused: is_stopped_alone{Pre} || is_bad_alone{Pre}(ptr) ==> leaves_alone{Pre, Post};
    ensures is_bad_alone{Pre}(ptr) ==> is_bad_alone(ptr); */
OUT_OF_LINE bool zero_from(tagheap_caller caller, const void *ptr, size_t kept)
{
    lock_heap(caller);
    const tagheap *heap = &bank_of(ptr)->heap;
    size_t size = heap->running != 0 ? block_size(heap, ptr) : 0;
    unlock_heap(caller);
    if (size > kept)
        zero_block(heap, ptr, kept, size);
    return size != 0;
}

/*@ requires ready;
    assigns locks;
    ensures valid: ready;
    ensures is_live(HEAP, ptr) ? \result == usable_bytes(HEAP, ptr) : \result == 0; */
/*% requires at_rest;
    assigns locks;
    ensures unlocked: at_rest;
    ensures inside: \result != 0 ==> in_a_bank(ptr, \result); */
OUT_OF_LINE size_t usable_size(tagheap_caller caller, const void *ptr)
{
    lock_heap(caller);
    size_t size = block_size(&bank_of(ptr)->heap, ptr);
    unlock_heap(caller);
    return size;
}

/* The unwinder runs outside the lock. */
/*% requires at_rest;
    ensures unlocked: at_rest && keeps_regions{Pre, Post};
    ensures stopped: respects_stop{Pre, Post}; */
OUT_OF_LINE tagheap_status note_owner(const void *ptr, const void *owner)
{
    tagheap_context context = context_of(owner);
    lock_heap(this_thread());
    tagheap_status status = write_owner(&bank_of(ptr)->heap, ptr, context);
    unlock_heap(this_thread());
    return status;
}

/* In a debug build, notes the return address of the program's call as a block's owner. */
/*@ requires option_debug == 0;
    assigns \nothing;
    ensures \result == ptr; */
/*% requires at_rest;
    ensures unlocked: at_rest && keeps_regions{Pre, Post};
    ensures \result == ptr && (ptr == \null ==> leaves_alone{Pre, Post}); */
INLINE void *with_owner(void *ptr, const void *owner)
{
    if (option_debug && ptr != NULL)
        (void)note_owner(ptr, owner);
    return ptr;
}

#endif
