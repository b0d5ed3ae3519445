#!/bin/bash
# Runs firmware on each board, or on those named, with each C library, at -O0 and -Os,
# on the drop-in and on the two-file port.
# shellcheck source=tests/shell.sh
. tests/shell.sh
# shellcheck source=tests/firmware/boards.sh
. tests/firmware/boards.sh

if [ $# -ne 1 ]; then
    [ $# -ne 0 ] || set -- m3 m0 rv32
    printf '%s\n' "$@" | xargs -n1 -P "${JOBS:-2}" "$0"
    exit
fi

cpu=$1
objects=$(mktemp -d)
trap 'rm -rf "$objects"' EXIT

# use_form one-file|two-file  sets port, and `source` and `beside` for a test that compiles it again
use_form() {
    source=$dist/tagheap_malloc.c beside=() policy=segregated
    [ "$1" = one-file ] || source=$dist/tagheap_libc.c beside=("$objects/tagheap.o") policy=first
    "${cc[@]}" -Wall -Wextra -Wconversion -Werror -c "$source" -o "$objects/port.o"
    port=("$objects/port.o" "${beside[@]}")
}

# Only the port is added to the build.
test_an_unchanged_program_runs_on_tagheap_alone() {
    link_firmware "$root/examples/firmware/workload.c"
    run_firmware >expected
    has expected "allocated before main; 12 words"
    has_the_librarys_malloc
    link_firmware "$root/examples/firmware/workload.c" "${port[@]}"
    run_firmware | cmp - expected
    has firmware.map port.o
    exits 1 has_the_librarys_malloc
}

test_the_librarys_own_rules_and_exhaustion() {
    local rules=(-fno-builtin "$root/tests/firmware/rules.c"
        "-Wl,--wrap=__retarget_lock_acquire_recursive,--wrap=__retarget_lock_release_recursive")
    link_firmware "${rules[@]}"
    run_firmware >expected
    link_firmware -DON_TAGHEAP "${rules[@]}" "${port[@]}"
    exits 0 run_firmware
    head -n 3 out | cmp - expected
    has out "in use bytes"
}

aborts() {
    link_firmware -Wl,-u,abort -fno-builtin -DBUG="'$1'" "$root/tests/firmware/bugs.c" "${port[@]}"
    exits 106 run_firmware
    has out "before the bug"
}

test_a_double_free_aborts() { aborts d; }
test_an_overrun_aborts() { aborts o; }
test_a_write_after_free_aborts() { aborts w; }

test_two_banks_and_a_hook() {
    link_firmware -fno-builtin "$root/examples/firmware/two_banks.c" "${port[0]}" "$objects/tagheap.o"
    exits 0 run_firmware
    diff - out <<END
small in fast RAM
moved to slow RAM
fault with a pointer: already freed, or not the start of a block
fault: the bookkeeping is overwritten, and the heap has stopped
after damage, in slow RAM
END
}

test_the_freertos_port_links_beside_the_libc_port() {
    link_firmware -I"$root/tests/freertos" -DconfigTOTAL_HEAP_SIZE=2048 "$root/tests/freertos/heap.c" \
        "$dist/tagheap_freertos.c" "${port[0]}" "$objects/tagheap.o"
    exits 0 run_firmware
}

recorded() {
    link_firmware -DTAGHEAP_LIBC_RECORD "$@" "$root"/examples/firmware/{workload,record}.c \
        "$source" "$dist/tagheap_recorder.c" "${beside[@]}"
}

test_a_recording_gives_a_size_that_is_enough_and_not_much_more() {
    recorded
    run_firmware >device.log
    exits 0 "$root/build/tagheap" size device.log --policy "$policy"
    has err "read as a log of tagheap's recorder"
    has out "alignment $([ "$cpu" = rv32 ] && echo 16 || echo 8)"
    read -r safe smallest < <(awk '/%$/ {print $2, $3}' out)
    recorded -DHEAP_BYTES="$safe"
    run_firmware >rerun.log
    has rerun.log "12 words"
    cmp <(grep -c @th rerun.log) <(grep -c @th device.log)
    exits 0 "$root/build/tagheap" replay rerun.log
    [[ $(<err) != *"requests that failed"* ]]
    recorded -DHEAP_BYTES=$((smallest - 48))
    run_firmware >short.log || true
    exits 0 "$root/build/tagheap" replay short.log
    has err "requests that failed"
}

# dump_at_the_fault SOURCE-OR-OPTION...  leaves the report in gdb.log
dump_at_the_fault() {
    link_firmware "$@"
    under_gdb -ex 'break tagheap_libc_fault' -ex continue -ex tagheap -ex 'printf "name %p\n", name'
    has gdb.log "the likely culprit, is at $(printf 0x%08x "$(sed -n 's/^name //p' gdb.log)")"
}

test_a_dump_from_gdb_names_the_buffer_that_was_overrun() {
    dump_at_the_fault "$root/examples/firmware/overrun.c" "${port[@]}"
    [ "$policy" = segregated ] || return 0
    dump_at_the_fault -DTAGHEAP_DEBUG "$root/examples/firmware/overrun.c" "$source"
    has gdb.log "allocated by set_name at $root/examples/firmware/overrun.c:14"
}

# For the two-file port under newlib. Each pair names 2 KiB between the data and the stack.
vendor_symbols_name_the_heap() {
    printf '#include <malloc.h>\nint main(void) { return mallinfo().arena != 2048; }\n' >arena.c
    for names in __heap_start,__heap_end __HeapBase,__HeapLimit __end__,__HeapLimit \
        _pvHeapStart,_pvHeapLimit; do
        link_firmware arena.c "${port[@]}" \
            "-Wl,--defsym=${names%,*}=0x20002000,--defsym=${names#*,}=0x20002800"
        exits 0 run_firmware
    done
}

for library in picolibc newlib nano; do
    [[ $cpu != rv32 || $library == picolibc ]] || continue
    for level in -O0 -Os; do
        use_board "$cpu" $library $level
        "${cc[@]}" -Wall -Wextra -Wconversion -Werror -c "$dist/tagheap.c" -o "$objects/tagheap.o"
        for form in one-file two-file; do
            use_form $form
            unset -f test_vendor_symbols
            [[ $library == picolibc || $form == one-file ]] ||
                test_vendor_symbols() { vendor_symbols_name_the_heap; }
            run_tests | sed -uE "/^(ok|FAIL) /s/\$/ $cpu $library $level $form/"
        done
    done
done
