/* tagheap_status_text. */
#ifndef TAGHEAP_STATUS_H
#define TAGHEAP_STATUS_H

#include "../region/layout.h"

/*@ assigns \nothing;
    ensures \valid_read(\result); */
PUBLIC const char *tagheap_status_text(tagheap_status status)
{
    switch (status) {
    case TAGHEAP_OK:
        return "ok";
    case TAGHEAP_OUTSIDE:
        return "the pointer is not in this heap";
    case TAGHEAP_NOT_LIVE:
        return "already freed, or not the start of a block";
    case TAGHEAP_OVERRUN:
        return "the block's header and footer disagree";
    case TAGHEAP_NULL_ARGUMENT:
        return "the heap or the region is NULL";
    case TAGHEAP_TOO_SMALL:
        return "the size is below the minimum, or the current size";
    case TAGHEAP_TOO_LARGE:
        return "the size is above the maximum";
    case TAGHEAP_BAD_POLICY:
        return "no such placement policy";
    case TAGHEAP_NOT_INITIALISED:
        return "the heap is not initialised";
    case TAGHEAP_BAD_FENCE:
        return "a fence around the blocks is overwritten";
    case TAGHEAP_BAD_HEADER:
        return "a header's size does not tile the region";
    case TAGHEAP_BAD_FOOTER:
        return "a footer differs from its header";
    case TAGHEAP_UNMERGED:
        return "two free blocks are adjacent";
    case TAGHEAP_BAD_LIVE_MAP:
        return "the live bitmap disagrees with the blocks";
    case TAGHEAP_BAD_COUNTER:
        return "a counter disagrees with the blocks";
    case TAGHEAP_BAD_CLASS_MAP:
        return "the class bitmap disagrees with the lists";
    case TAGHEAP_BAD_LINK:
        return "a list head or forward link does not lead to a free block";
    case TAGHEAP_BAD_BACK_LINK:
        return "a back link is wrong, or a list has a cycle";
    case TAGHEAP_WRONG_CLASS:
        return "a free block is on the wrong size class's list";
    case TAGHEAP_BAD_ORDER:
        return "a list is not in address order";
    case TAGHEAP_UNLISTED:
        return "a free block is on no list";
    case TAGHEAP_DAMAGED:
        return "the bookkeeping is overwritten, and the heap has stopped";
    case TAGHEAP_HANDLE_INSIDE:
        return "the handle lies inside the region";
    case TAGHEAP_WRITE_AFTER_FREE:
        return "freed memory has been written to";
    case TAGHEAP_UNDERRUN:
        return "the bytes before the block are overwritten";
    case TAGHEAP_OVERRUN_OR_UNDERRUN:
        return "the bytes between two blocks are overwritten";
    case TAGHEAP_NO_ROOM:
        return "the bank has no room";
    case TAGHEAP_BAD_ALIGNMENT:
        return "the alignment is not a power of two";
    case TAGHEAP_TOO_MANY_BANKS:
        return "there are too many banks";
    case TAGHEAP_UNKNOWN_BANK:
        return "there is no such bank";
    case TAGHEAP_REENTERED:
        return "a call cut into another";
    case TAGHEAP_REGIONS_OVERLAP:
        return "two regions overlap";
    }
    return "unknown status";
}

#endif
