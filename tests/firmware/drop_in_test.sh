#!/bin/bash
# The drop-ins in projects whose linker script and flags are not ours to change, on a Cortex-M3.
# shellcheck source=tests/shell.sh
. tests/shell.sh
# shellcheck source=tests/firmware/boards.sh
. tests/firmware/boards.sh

use_board m3 nano -Os
firmware=$root/tests/firmware
malloc=$dist/tagheap_malloc.c
kernel=(-I"$root/tests/freertos" -DconfigTOTAL_HEAP_SIZE=2048 "$dist/heap_tagheap.c")

test_the_heap_grows_by_the_projects_sbrk_under_each_vendors_script() {
    "${cc[@]}" -c "$malloc"
    gather sed -n 's/^void \([a-z_]*\)(void)$/\1/p' "$firmware/growth.c"
    for case in "${cases[@]}"; do
        "${cc[@]}" -fno-builtin -DCASE="$case" -c "$firmware/growth.c"
        for vendor in "$firmware"/vendors/*.ld; do
            link_firmware growth.o tagheap_malloc.o "$vendor"
            exits 0 run_firmware || { echo "$case, ${vendor##*/}: the status is the line" && false; }
        done
    done
}

test_a_static_array_needs_no_sbrk() {
    printf '#include <malloc.h>\nint main(void) { return !malloc(3000) || malloc(3000); }\n' >main.c
    "${cc[@]}" -DTAGHEAP_HEAP_BYTES=4096 -c "$malloc"
    link_firmware -fno-builtin main.c tagheap_malloc.o
    exits 0 run_firmware
    arm-none-eabi-nm -u tagheap_malloc.o >symbols
    exits 1 grep sbrk symbols
}

test_a_call_that_cuts_into_another_is_turned_away_and_polled_figures_are_true() {
    link_firmware -fno-builtin -DTAGHEAP_WIPE "$firmware/cut_in.c" "$malloc" "${kernel[@]}"
    qemu+=(-icount "shift=6,sleep=off")
    exits 0 run_firmware
}

test_with_no_abort_in_the_program_a_fault_traps() {
    link_firmware -fno-builtin -DBUG="'d'" "$firmware/bugs.c" "$malloc"
    exits 99 run_firmware
}

test_a_debug_build_fits_a_small_task() {
    link_firmware -O0 "$firmware/stack.c" "${kernel[@]}"
    exits 0 run_firmware
}

test_one_flag_takes_it_from_a_static_library() {
    printf '#include <string.h>\nint main(void) { return strdup("x") == 0; }\n' >main.c
    "${cc[@]}" -c "$malloc"
    arm-none-eabi-ar rcs libheap.a tagheap_malloc.o
    link_firmware -Wl,-u,malloc -fno-builtin main.c libheap.a
    exits 0 run_firmware
    has firmware.map "libheap.a(tagheap_malloc.o)"
    exits 1 has_the_librarys_malloc
}

test_realloc_to_0_follows_the_library_that_is_linked() {
    printf '#include <stdlib.h>\nint main(void) { return realloc(malloc(8), 0) != 0; }\n' >main.c
    use_board m3 newlib -Os
    "${cc[@]}" -fno-builtin -c main.c "$malloc"
    link_firmware main.o tagheap_malloc.o
    exits 1 run_firmware
    link_firmware --specs=nano.specs main.o tagheap_malloc.o
    exits 0 run_firmware
}

test_malloc_and_free_alone_are_small_and_need_only_sbrk() {
    printf '%s\n' '#include <stdlib.h>' 'void *_sbrk(int n) { static char ram[999]; return ram + n; }' \
        'void _start(void) { free(malloc(1)); }' >main.c
    "${cc[@]}" -fno-builtin -nostartfiles -Wl,--gc-sections main.c "$malloc"
    [ "$(arm-none-eabi-size a.out | awk 'NR == 2 {print $1 + $2}')" -le 4096 ]
}

test_strict_c11_gives_no_warning_with_any_library() {
    for library in newlib nano picolibc; do
        for level in -O0 -Os -O2; do
            use_board m3 $library $level
            "${cc[@]}" -std=c11 -Wall -Wextra -Wconversion -Werror -fsyntax-only "$malloc" \
                "$dist/tagheap_libc.c" "${kernel[@]}"
        done
    done
}

test_each_needs_no_other_file_and_they_link_beside_the_library() {
    cp "$malloc" "$dist/heap_tagheap.c" .
    arm-none-eabi-gcc -mcpu=cortex-m3 -mthumb -Os --specs=nano.specs "${kernel[@]:0:2}" -c ./*.c
    link_firmware "${kernel[@]:0:2}" "$root/tests/freertos/heap.c" ./*.o "$dist/tagheap.c"
    exits 0 run_firmware
}

test_link_time_optimisation_keeps_what_only_the_library_calls() {
    link_firmware -flto "$root/examples/firmware/workload.c" "$malloc"
    exits 0 run_firmware
    exits 1 has_the_librarys_malloc
}

# Nothing reads the heap again, so an optimiser that sees the whole program could drop plain stores.
test_wiping_outlasts_link_time_optimisation() {
    link_firmware -O2 -flto -fno-builtin -DTAGHEAP_WIPE -DTAGHEAP_HEAP_BYTES=8192 -DCASE=wiping \
        "$firmware/options.c" "$malloc"
    exits 0 run_firmware
}

# example NAME FLAG...  prints what docs/options.md or docs/debugging.md shows
example() {
    use_board m3 picolibc -Os
    link_firmware "${@:2}" "$root/examples/firmware/$1.c" "$malloc"
    exits 0 run_firmware
    [ -s out ]
    sed 's/0x[0-9a-f]*/0x.../g' out | while read -r line; do
        cat "$root"/docs/{options,debugging}.md | sed 's/0x[0-9a-f]*/0x.../g' | grep -cxF -- "$line" >/dev/null
    done
}

test_the_examples_of_the_options() {
    example dma_bank -DTAGHEAP_BANKS
    example cache -DTAGHEAP_HEAP_BYTES=4096
    example leaks -DTAGHEAP_DEBUG
    owner=$(sed -n 's/^leak.* from //p' out)
    arm-none-eabi-addr2line -f -e firmware.elf "$(printf %x $((owner - 2)))" >names
    has names read_name
}

run_tests
