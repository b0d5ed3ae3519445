# Runs to the libc port's fault hook, and saves the first bank. For FreeRTOS, the hook is
# tagheap_freertos_fault.
break tagheap_libc_fault
continue
set $heap = home.heap.end != 0 ? &home.heap : &home.next->heap
set $start = (char *)$heap->words - $heap->skipped
dump binary memory heap.bin $start $start+$heap->size
printf "tagheap inspect heap.bin --address %p\n", $start
