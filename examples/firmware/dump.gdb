# Runs to the libc port's fault hook, and saves the first bank. For FreeRTOS, the names are
# tagheap_freertos_fault and kernel_heap.
break tagheap_libc_fault
continue
set $start = (char *)arenas.banks[0].start
dump binary memory heap.bin $start $start+arenas.banks[0].size
printf "tagheap inspect heap.bin --address %p\n", $start
