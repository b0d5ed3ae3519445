#!/bin/bash
# From a running device to the program's own line: the GDB script, the unwinder, and the names.
# shellcheck source=tests/shell.sh
. tests/shell.sh
# shellcheck source=tests/firmware/boards.sh
. tests/firmware/boards.sh

malloc=$dist/tagheap_malloc.c
leaky=(-DTAGHEAP_DEBUG -DTAGHEAP_DEBUG_FRAMES=3 "$root/examples/firmware/wrapped_leak.c" "$malloc")
use_board m3 nano -Os

# leaks_are EXPRESSION  of `chain`, the functions that led to the blocks made after the mark
leaks_are() {
    under_gdb -ex 'break idle' -ex continue -ex 'eval "tagheap --json --since %u", *(unsigned *)&mark'
    sed -n '/^{/,/^}/p' gdb.log >out
    json "[o['blocks'] for o in d['owners']] == [3] and
        [c['function'] for c in d['owners'][0]['callers']] == $1"
}

test_gdb_saves_every_bank_of_both_drop_ins_with_or_without_lto_and_debug_information() {
    for flag in -g -g0 -flto; do
        link_firmware $flag -fno-builtin -DSTAND_IN_IS_SILENT -I"$root/tests/freertos" \
            "$root/tests/firmware/second_bank.c" "$malloc" "$dist/heap_tagheap.c"
        under_gdb -ex 'break tagheap_freertos_fault' -ex continue -ex tagheap
        has gdb.log "the likely culprit"
        exits 3 "$root/build/tagheap" inspect heap.core --json
        json "d['culprit_bytes'] == 1000 and d['capacity'] == 4096 and
            [heap['intact'] for heap in d['other_heaps']] == [True, True]"
    done
}

test_gdb_says_why_it_cannot_look() {
    link_firmware "${leaky[@]}"
    under_gdb -ex tagheap -ex 'break idle' -ex 'break lay_out_block' -ex continue -ex tagheap
    has gdb.log "The heap has not started"
    has gdb.log "stopped inside a call of the heap"
    arm-none-eabi-strip firmware.elf
    under_gdb -ex tagheap
    has gdb.log "It is stripped"
}

test_the_chain_leads_through_two_wrappers() {
    for board in "m3 nano -Os" "m3 newlib -O0" "m0 nano -O2"; do
        read -ra choice <<<"$board"
        use_board "${choice[@]}"
        link_firmware -funwind-tables "${leaky[@]}"
        leaks_are "['checked_alloc', 'counted_alloc', 'handle_request']"
    done
}

test_with_no_tables_it_records_the_first_caller_alone() {
    link_firmware "${leaky[@]}"
    leaks_are "['checked_alloc']"
    use_board rv32 picolibc -Os
    link_firmware -funwind-tables "${leaky[@]}"
    leaks_are "['checked_alloc']"
}

test_a_task_is_not_called_by_the_function_that_it_would_return_to() {
    cat >task.c <<'END'
#include <stdlib.h>
#include "tagheap_port.h"
volatile unsigned mark;
void *volatile kept;
void innocent(void) { kept = NULL; }
__attribute__((noipa)) void idle(void) { exit(0); }
__attribute__((noipa)) void leak(void) { kept = malloc(8); }
void task(void) { for (volatile int i = 0; i < 3; i++) leak(); }
int main(void) {
    innocent();
    mark = tagheap_libc_mark();
    __asm__ volatile("mov lr, %0; bx %1" : : "r"(idle), "r"(task) : "lr");
}
END
    link_firmware -funwind-tables -fno-toplevel-reorder "${leaky[@]:0:2}" task.c "$malloc"
    leaks_are "['leak', 'task']"
}

test_a_program_can_have_its_own_unwinder() {
    printf '%s\n' '#include "tagheap_port.h"' 'int main(void);' \
        'void tagheap_libc_unwind(uintptr_t *callers, size_t room) { callers[room - 2] = (uintptr_t)main + 4; }' >own.c
    link_firmware own.c "${leaky[@]}"
    leaks_are "['checked_alloc', 'main']"
}

# The linker leaves the lines of a function that it discards at address 0, where the real code is too.
test_discarded_code_lends_no_name_or_line() {
    {
        cat "$root/examples/firmware/wrapped_leak.c"
        echo 'void unused(void) {' && seq -f 'allocations = allocations * 3 + %g;' 600 && echo '}'
    } >long.c
    link_firmware -ffunction-sections -funwind-tables "${leaky[@]:0:2}" long.c "$malloc"
    leaks_are "['checked_alloc', 'counted_alloc', 'handle_request']"
    json "[c['place'].rpartition('/')[2] for c in d['owners'][0]['callers']] == ['long.c:12', 'long.c:20', 'long.c:27']"
}

# follows PAGE  runs its commands, and compares each report with the one that the page shows
follows() {
    mkdir build && ln -s "$root"/build/{dist,tagheap} build && ln -s "$root/examples" .
    {
        grep -A2 '^cc=' "$root/docs/firmware.md"
        awk '/^```$/ {on = 0} on; /^```sh$/ {on = 1}' "$root/docs/$1"
    } >steps
    # GDB's `kill` fails if QEMU is gone before its answer is read, so only the output counts.
    { timeout 120 bash steps 2>&1 || true; } | sed "s|$PWD/||" >out
    # shellcheck disable=SC2016
    gather awk '/^```/ {on = last == "```" && $0 == "```"; last = $0; next} on && NF && $0 != "..."; {last = ""}' "$root/docs/$1"
    for line in "${cases[@]}"; do
        # An owner's address depends on the compiler. drop_in_test.sh checks where it leads.
        has out "${line/%from 0x*/from 0x}"
    done
}

test_the_steps_for_a_crash_print_what_the_manual_shows() { follows inspect.md; }
test_the_steps_for_a_leak_print_what_the_manual_shows() { follows debugging.md; }

run_tests
