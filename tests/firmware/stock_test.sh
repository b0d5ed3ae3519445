#!/bin/bash
# Where projects lean on what the stock allocators do, the drop-ins do the same. On a Cortex-M3.
# shellcheck source=tests/shell.sh
. tests/shell.sh
# shellcheck source=tests/firmware/boards.sh
. tests/firmware/boards.sh

use_board m3 nano -Os
firmware=$root/tests/firmware
malloc=$dist/tagheap_malloc.c
stand_in=(-I"$root/tests/freertos" -DSTAND_IN_IS_SILENT -DconfigTOTAL_HEAP_SIZE=8192)
kernel=("${stand_in[@]}" "$dist/heap_tagheap.c" "$root/tests/freertos/kernel.c")

# passes SOURCE-OR-OPTION...
passes() {
    link_firmware -fno-builtin "$@"
    exits 0 run_firmware || { echo "${*##*/}: the status is the line" && false; }
}

# program LINE...  writes main.c
program() {
    printf '%s\n' '#define _GNU_SOURCE' '#include <malloc.h>' '#include <stdlib.h>' "$@" >main.c
}

test_each_style_of_sbrk() {
    "${cc[@]}" -c "$malloc"
    gather sed -n 's/^void \([a-z_0-9]*\)(void)$/\1/p' "$firmware/sbrk_styles.c"
    for case in "${cases[@]}"; do
        passes -DCASE="$case" "$firmware/sbrk_styles.c" tagheap_malloc.o
    done
}

test_wrappers_see_what_they_would_with_the_librarys_own() {
    for library in nano picolibc; do
        use_board m3 $library -Os
        wraps=-Wl,--wrap=_malloc_r,--wrap=_free_r
        [ $library = nano ] || wraps=-Wl,--wrap=malloc,--wrap=free
        passes "$wraps" "$firmware/wrapped.c"
        passes "$wraps" "$firmware/wrapped.c" "$malloc"
    done
}

test_a_project_may_define_any_name_but_the_allocator_itself() {
    "${cc[@]}" "${stand_in[@]}" -DTAGHEAP_FREERTOS_MALLOC -c "$dist/heap_tagheap.c"
    arm-none-eabi-nm -g --defined-only heap_tagheap.o | awk '$2 == "T" {print $3}' | xargs >strong
    has strong "_free_r _malloc_r pvPortMalloc vPortFree xPortGetFreeHeapSize xPortGetMinimumEverFreeHeapSize"
    [ "$(wc -w <strong)" -eq 6 ]
    program 'void *_calloc_r(struct _reent *r, size_t n, size_t size) { return r; }' \
        'int main(void) { return calloc(1, 1) != _REENT; }'
    passes main.c "$malloc"
}

test_linking_the_librarys_allocator_as_well_is_an_error() {
    program 'extern void *__malloc_free_list;' 'int main(void) { return malloc(1) == __malloc_free_list; }'
    for library in nano picolibc; do
        use_board m3 $library -Os
        exits 1 link_firmware main.c "$malloc"
        has err "multiple definition"
    done
}

test_reallocf_frees_once_and_each_library_keeps_its_own_rules() {
    program 'int main(void) { void *p = malloc(9); size_t before = mallinfo().uordblks;' \
        'free(reallocf(malloc(9), 0)); if (reallocf(malloc(9), 1 << 30) || mallinfo().uordblks != before) return 1;' \
        'return 10 + 2 * mallopt(M_TOP_PAD, 0) + (memalign(24, 8) != NULL); }'
    for library in nano:10 picolibc:10 newlib:13; do
        use_board m3 "${library%:*}" -Os
        link_firmware -fno-builtin main.c "$malloc"
        exits "${library#*:}" run_firmware
    done
}

test_malloc_stats_is_the_librarys_own_and_no_other_program_needs_write() {
    program 'int main(void) { free(malloc(5000)); malloc_stats(); return 0; }'
    for library in nano newlib; do
        use_board m3 $library -Os
        passes main.c "$malloc"
        grep -qE '^system bytes += +[5-9][0-9]{3}$' out
        "${cc[@]}" -c "$malloc"
        arm-none-eabi-nm -u tagheap_malloc.o >needs
        exits 1 grep write needs
    done
}

test_before_the_scheduler_interrupts_are_left_alone() {
    for can_ask in 0 1; do
        for option in -DTAGHEAP_WIPE -DTAGHEAP_DEBUG; do
            passes -DTAGHEAP_FREERTOS_MALLOC -DINCLUDE_xTaskGetSchedulerState=$can_ask $option \
                "$firmware/early.c" "${kernel[@]}"
        done
    done
}

test_the_questions_and_their_figures() {
    for banks in -UTAGHEAP_BANKS -DTAGHEAP_BANKS; do
        passes $banks -DTAGHEAP_HEAP_BYTES=8192 "$firmware/questions.c" "$malloc"
        passes $banks -DTAGHEAP_FREERTOS_MALLOC "$firmware/questions.c" "${kernel[@]}"
    done
}

test_what_is_not_called_is_not_linked() {
    program 'int main(void) { free(malloc(1)); return 0; }'
    for level in -O0 -Os; do
        passes $level main.c "$malloc"
        arm-none-eabi-nm firmware.elf >symbols
        exits 1 grep -E 'check_(heap|list)|stats|headroom|debug_|update_view|record' symbols
    done
}

test_the_applications_array_is_taken_from_a_static_library() {
    echo 'unsigned char ucHeap[8192] = {1};' >array.c
    "${cc[@]}" -c array.c && arm-none-eabi-ar rcs libboard.a array.o
    program 'void *pvPortMalloc(size_t);' 'int main(void) { return pvPortMalloc(8000) || !pvPortMalloc(7000); }'
    passes -DconfigAPPLICATION_ALLOCATED_HEAP=1 main.c "${kernel[@]}" libboard.a
    has firmware.map "libboard.a(array.o)"
}

# The chip's header takes every name of ours that has no prefix, and the trace macro needs them.
test_no_macro_or_type_collides_with_a_chips_header() {
    gather sed -n 's/^#define \([A-Za-z_]*\).*/\1/p' "$dist/heap_tagheap.c"
    printf '%s\n' "${cases[@]}" | grep -vE '^(TAGHEAP_|tagheap_|MPU_|ENOMEM|EINVAL|word|units|verdict)' |
        sort -u | sed 's/.*/#define & 1/' >chip.h
    grep -qx '#define HEADER 1' chip.h
    sed -n 's/^\(}\|typedef .*\) \**\([a-z_]*\);$/typedef char \2[3];/p' "$dist/heap_tagheap.c" |
        grep -v ' tagheap\| next_slice' >>chip.h
    has chip.h "word[3]"
    sed 's/^#define traceFREE(ptr, size)$/#define traceFREE(ptr, size) _Static_assert(HEADER == 1, "")/' \
        "$root/tests/freertos/FreeRTOS.h" | cat chip.h - >FreeRTOS.h
    for source in "$dist/heap_tagheap.c" "$dist/tagheap_freertos.c" "$root/ports/heap_tagheap.c"; do
        "${cc[@]}" -I. -I"$root/src" "${stand_in[@]}" -Wall -Wextra -Werror -c "$source"
    done
}

test_it_is_c99_and_says_so_once_to_c90() {
    "${cc[@]}" -std=c99 -Wpedantic -Werror -DTAGHEAP_{DEBUG,BANKS} -fsyntax-only "$malloc" "${kernel[@]}"
    exits 1 "${cc[@]}" -std=c90 -fsyntax-only "${stand_in[@]}" "$dist/heap_tagheap.c"
    has err "needs C99"
    [ "$(grep -c 'error:' err)" -eq 1 ]
}

# sections FLAG...  lists those of an MPU port that has only the kernel's own calls
sections() {
    "${cc[@]}" "${stand_in[@]}" -DportUSING_MPU_WRAPPERS=1 "$@" -c "$dist/heap_tagheap.c"
    arm-none-eabi-ld -r --gc-sections -u pvPortMalloc -u vPortFree heap_tagheap.o -o kept.o
    arm-none-eabi-size -A kept.o >sections
}

test_an_mpu_port_has_the_code_and_the_array_where_heap_4_has() {
    sections
    has sections privileged_data
    [ "$(awk '/^\.text/ {bytes += $2} END {print bytes + 0}' sections)" -lt 100 ]
    sections -DtskKERNEL_VERSION_MAJOR=10 -DtskKERNEL_VERSION_MINOR=3
    exits 1 grep privileged_data sections
}

test_with_no_c_library_a_timer_allocates_under_the_programs_lock() {
    bare=(arm-none-eabi-gcc -mcpu=cortex-m3 -mthumb -Os -ffreestanding -nostdlib -I"$dist" -Wall -Wextra -Werror
        -DTAGHEAP_HEAP_BYTES=2048 "-Wl,--defsym=__ram_size=0x20000" -T "$root/examples/firmware/newlib.ld"
        "$firmware/no_libc.c" "$malloc" -o firmware.elf)
    qemu+=(-icount "shift=6,sleep=off")
    "${bare[@]}" -nostdinc -isystem "$(arm-none-eabi-gcc -print-file-name=include)"
    exits 0 run_firmware
    "${bare[@]}" -DTAGHEAP_NO_LIBC
    exits 0 run_firmware
    "${bare[@]}" -DTAGHEAP_NO_LIBC -DWITHOUT_LOCK
    exits 1 run_firmware
}

run_tests
