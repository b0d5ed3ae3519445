# Runs to a fault hook, and saves each bank of each port, with its handle, in heap.hex.
define save_bytes
  dump ihex memory part.hex $arg0 $arg0+$arg1
  shell cat part.hex >>heap.hex && rm part.hex
end
define save_banks
  set $bank = &$arg0::main_bank
  while $bank != 0
    if $bank->heap.end != 0
      set $start = (char *)$bank->heap.words - $bank->heap.skipped
      save_bytes $start $bank->heap.size
      set $start = (char *)&$bank->heap
      save_bytes $start sizeof($bank->heap)
    end
    set $bank = $bank->next
  end
end
rbreak ^tagheap_\(libc\|freertos\)_fault$
continue
shell rm -f heap.hex
# With -s, GDB passes over a file that the program does not have.
frame apply 1 -q -s save_banks 'tagheap_malloc.c'
frame apply 1 -q -s save_banks 'heap_tagheap.c'
frame apply 1 -q -s save_banks 'tagheap_libc.c'
frame apply 1 -q -s save_banks 'tagheap_freertos.c'
