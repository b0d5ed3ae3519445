#!/bin/bash
# Each option of both drop-ins, alone and with the others, on emulated boards.
# shellcheck source=tests/shell.sh
. tests/shell.sh
# shellcheck source=tests/firmware/boards.sh
. tests/firmware/boards.sh

# passes CASES FLAG...  on the drop-in in $port
passes() {
    local flags=("${settings[@]}" "${@:2}") name
    "${cc[@]}" "${flags[@]}" -Wall -Wextra -Wconversion -Werror -c "$port" -o port.o
    for name in $1; do
        link_firmware -fno-builtin "${flags[@]}" -DCASE="$name" "$root/tests/firmware/options.c" port.o
        exits 0 run_firmware || { echo "$name, with ${*:2}: the status is the line" && false; }
    done
}

debugging="one_byte_too_far patterns_and_a_write_after_free leaks slices"

test_running_out() { passes "running_out $joined"; }
test_banks() { passes "named_banks bad_banks" -DTAGHEAP_BANKS; }
test_wiping() { passes wiping -DTAGHEAP_WIPE; }
test_a_debug_build() { passes "$debugging" -DTAGHEAP_DEBUG; }

test_all_together() {
    passes "running_out $joined named_banks wiping" -DTAGHEAP_{BANKS,WIPE} -DportBYTE_ALIGNMENT=16
    passes "running_out $joined named_banks bad_banks wiping $debugging" -DTAGHEAP_{BANKS,WIPE,DEBUG}
}

for board in "m3 nano -Os" "m3 newlib -O0" "rv32 picolibc -O2"; do
    read -ra choice <<<"$board"
    use_board "${choice[@]}"
    port=$dist/tagheap_malloc.c joined='' settings=(-DTAGHEAP_HEAP_BYTES=8192)
    run_tests | sed -E "/^(ok|FAIL) /s/\$/ $board libc/"
    port=$dist/heap_tagheap.c joined=one_heap
    settings=(-I"$root/tests/freertos" -DSTAND_IN_IS_SILENT -DTAGHEAP_FREERTOS_MALLOC
        -DconfigTOTAL_HEAP_SIZE=8192 -DconfigUSE_MALLOC_FAILED_HOOK=1)
    run_tests | sed -E "/^(ok|FAIL) /s/\$/ $board kernel/"
done
