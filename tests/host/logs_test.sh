#!/bin/bash
# Logs of other tools, as the tools themselves write them where Debian has them.
# shellcheck source=tests/shell.sh
. tests/shell.sh

logged() { gcc -w -fno-builtin "$root/tests/programs/logged.c" -o logged; }

# reads FORMAT EXPRESSION  of the file `log`
reads() {
    exits 0 tagheap replay log --json
    json "d['format'] == '$1' and $2"
}

test_mtrace() {
    logged
    MALLOC_TRACE=log LD_PRELOAD=libc_malloc_debug.so.0 ./logged
    reads mtrace "d['peak_requested_bytes'] == 5230 and d['calls'] == 9 and d['live_blocks'] == 0"
    has err "requests that failed, and are left out: 1"
}

test_valgrind() {
    logged
    for stamps in no yes; do
        valgrind --trace-malloc=yes --time-stamp=$stamps --log-file=log ./logged
        reads valgrind "d['peak_requested_bytes'] == 5230 and d['live_blocks'] == 0 and
            d['skipped_lines'] > 5 and d['frees_with_no_allocation'] == 0"
    done
    exits 1 tagheap worst-case log --json
    json "d['largest_alignment'] == 256"
}

test_valgrind_with_cpp_a_warning_in_mid_line_and_a_second_process() {
    cat >log <<END
--7-- _ZnwmSt11align_val_t(size 64, al 128) = 0x4D70D80
--7-- _Znam(20) = 0x4D70CD0
--8-- _ZdaPv(0x4D70CD0)
--7-- malloc(1000)Warning: set address range perms: large range [0x59, 0x6b) (undefined)
--7--  = 0x59C8C040
--7-- _ZdlPvmSt11align_val_t(0x4D70D80)
END
    reads valgrind "d['peak_requested_bytes'] == 1084 and d['live_blocks'] == 2 and
        d['skipped_lines'] == 1"
}

# As version 3.24 writes them: warnings that start with a function's name, and a result on its own line.
test_valgrind_with_requests_for_0_bytes() {
    cat >log <<END
--7-- posix_memalign(al 64, size 50)
--7--  = 0x4A577C0
--7-- realloc(0x4A577C0,0)realloc() with size 0
==7==    at 0x484BDD0: realloc (vg_replace_malloc.c:1801)
--7--  = 0x0
--7-- memalign(al 32, size 0)memalign() invalid size value: 0
--7--  = 0x4A57800
--7-- free(0x4A57800)
END
    reads valgrind "d['peak_requested_bytes'] == 50 and d['live_blocks'] == 0 and d['calls'] == 4"
    exits 0 tagheap size log
}

test_ltrace() {
    logged
    local family=malloc+calloc+realloc+free+memalign+posix_memalign
    for options in "" "-f -tt -e $family" "-L -x $family"; do
        read -ra words <<<"$options"
        ltrace -o log "${words[@]}" ./logged
        reads ltrace "d['peak_requested_bytes'] == 5230 and d['live_blocks'] == 1 and
            d['frees_with_no_allocation'] == 1"
        has err "blocks kept to the end, since the log has no address: 1"
    done
}

test_ltrace_with_threads_and_text_that_looks_like_a_call() {
    cat >log <<END
[pid 11] app->malloc(100 <unfinished ...>
[pid 12] app->malloc(30) = 0x5000
[pid 11] <... malloc resumed> ) = 0x6000
[pid 11] app->puts("malloc(99) = 0x7000") = 20
[pid 12] app->free(0x5000 <unfinished ...>
[pid 11] app->realloc(0x6000, 200) = 0x5000
[pid 12] <... free resumed> ) = <void>
END
    reads ltrace "d['peak_requested_bytes'] == 200 and d['calls'] == 4 and d['live_blocks'] == 1"
}

test_mbed_and_a_realloc_that_moves() {
    printf '%s\r\n' 'Booting' '#m:0x20003240;0x600d-50' '#c:0x20003280;0x6033-3;10' \
        '#r:0x20003300;0x6045-0x20003240;400' '#f:0x0;0x602f-0x20003300' \
        '#f:0x0;0x602f-0x20001000' '#m:0x0;0x600d-99999' >log
    reads mbed "d['peak_requested_bytes'] == 430 and d['calls'] == 4 and d['live_blocks'] == 1"
    has err "lines skipped: 1; frees with no allocation: 1"
    # In a .rep file, these lines are comments.
    { grep '^#' log && echo 'a 0 8'; } >commented
    mv commented log
    reads rep "d['peak_requested_bytes'] == 8"
}

test_a_serial_port() {
    printf '%b\r\n' '\0V\377alve 1.2' '[00:01.002] <inf> got a bad 3' \
        '\033[1;32m[00:01.003] a 0x20000108 96\033[0m' '[00:01.004] heap: a 20000170 512' \
        'f 0' '[00:01.005] r 0x20000108 0x20000400 100' '[00:01.006] a 0 4000' \
        '[00:01.007] f 0x20000400' '[00:01.008] a 0x2000' '[00:01.009] a 0x20000170 8' >log
    reads serial "d['peak_requested_bytes'] == 612 and d['calls'] == 7 and d['skipped_lines'] == 2 and
        d['unread_calls'] == 1"
    has err "addresses handed out again with no free in between: 1"
    printf '%s\n' 'boot' '12:00:01 a 0 96' '12:00:02 a 1 50' '12:00:03 f 0' '12:00:03 r 1 60' >log
    reads serial "d['peak_requested_bytes'] == 146 and d['live_blocks'] == 1"
}

test_a_spreadsheet() {
    printf '%s\r\n' $'\xef\xbb\xbfHeap calls \xe2\x80\x93 rev C,,' ',,' 'op,id,size' 'a,0,100.0' \
        '"a","1","200"' 'f,0,' >log
    reads spreadsheet "d['peak_requested_bytes'] == 300 and d['skipped_lines'] == 2"
    tabbed=$(tr , '\t' <log | tr -d '"')
    exits 0 tagheap size - --json <<<"$tabbed"
    json "d['peak_requested_bytes'] == 300"
    sed -i 's/,/;/g' log
    reads spreadsheet "d['calls'] == 3"
    for mistake in 'a;2;"1,300"' 'a;2;1.000' 'a;2;#REF!' 'x;2;8' 'Total;;300'; do
        exits 2 tagheap size <(cat log && echo "$mistake")
        has err ":7: "
    done
}

test_a_spreadsheet_is_read_by_its_headings() {
    printf '%s\n' 'Time,Size (bytes),Note,Op,Block id' '1.5,100,"first, of two",a,0' '1.6,200,,a,1' '1.7,,,f,0' \
        '1.8,250,grown,r,1' >commas
    sed 's/first, of/first of/; s/,/\t/g' commas >with_tabs
    sed 's/first, of/first of/; s/,/;/g' commas >semicolons
    sed 's/first, of/first ""line"",\r\nof/' commas >two_lines
    sed 's/"first, of two"/5" wide/' commas >inches
    sed 's/^1.5/#DIV\/0!/; s/^1.6/#N\/A/; 1a # a comment,1,,a,9' commas >errors
    for file in commas with_tabs semicolons two_lines inches errors; do
        cp $file log
        reads spreadsheet "d['peak_requested_bytes'] == 300 and d['calls'] == 4 and d['live_blocks'] == 1"
    done
    exits 2 tagheap size <(cat commas && echo '1.9,"1,300",,a,2')
    has err ':6: the size "1,300"'
    exits 2 tagheap size <(cat commas && printf '%s\n' '1.9,300,"open,a,2' '2.0,400,,a,3')
    has err "ends inside a cell's quotes"
    exits 2 tagheap size <(cat commas && printf '1.9,300,%05000d,a,2\n' 0)
    has err ":6: the line is too long"
}

test_a_size_is_safe_for_the_build_that_was_recorded() {
    local build flags seed safe offset
    for build in -DTAGHEAP_DEBUG -DportBYTE_ALIGNMENT=32 '-DTAGHEAP_DEBUG -DportBYTE_ALIGNMENT=32'; do
        read -ra flags <<<"$build"
        gcc "${flags[@]}" -DTAGHEAP_ALIGNMENT=8 -DTAGHEAP_FREERTOS_RECORD -DSTAND_IN_IS_SILENT \
            -I"$root"/{tests/freertos,build/dist} "$root/tests/programs/random_calls.c" \
            "$root"/build/dist/{heap_tagheap,tagheap_recorder}.c -o device
        for seed in $(seq "${SEEDS:-12}"); do
            ./device "$seed" 100000 0 >log
            safe=$("$root/build/tagheap" size log --policy segregated 2>/dev/null | awk '/%$/ {print $2}')
            for offset in 0 8 17 24; do
                exits 0 ./device "$seed" "$safe" $offset
            done
            exits 1 ./device "$seed" $((safe / 2)) 0
        done
    done
    exits 0 tagheap size log
    has out "for the debug build that was recorded"
    mv log debug.log
    recording
    cat debug.log log | has_no_size "$(($(wc -l <debug.log) + 2))" "this run is of another build"
}

test_a_number_that_is_only_partly_read_is_a_gap() {
    for size in 1f4 2K 1e3 1,300 "1'300" 1f; do
        printf '%s\n' '[1] a 0x20000008 96' "[2] a 0x20000108 $size" | has_no_size 2 "a call is cut"
    done
    exits 2 tagheap size - <<<$'[1] a 0x20000108 1f4\n[2] f 0x20000108'
    has err "<stdin>:1: a call is cut"
}

test_a_recording_with_no_line_ends() {
    gcc -DTAGHEAP_FREERTOS_RECORD -DSTAND_IN_IS_SILENT -I"$root"/{tests/freertos,build/dist} \
        "$root/tests/programs/random_calls.c" "$root"/build/dist/{heap_tagheap,tagheap_recorder}.c -o device
    { ./device 1 100000 0 && ./device 2 100000 0; } >log
    exits 0 tagheap size - --json <log
    mv out expected
    tr -d '\n' <log >joined
    [ "$(wc -c <joined)" -gt 8000 ]
    exits 0 tagheap size - --json <joined
    cmp out expected
}

recording() {
    cat >device.c <<END
#include <stdio.h>
#include "tagheap_recorder.h"
void tagheap_record_line(const char *line, size_t length) { printf("[t] %.*s", (int)length, line); }
int main(void) {
    static char ram[3][64];
    tagheap_record_alloc(ram[0], 64, 100);
    puts("other output");
    tagheap_record_alloc(ram[1], 1, 30);
    tagheap_record_realloc(ram[0], ram[2], 500);
    tagheap_record_free(ram[1]);
}
END
    gcc -DTAGHEAP_ALIGNMENT=8 -I"$root/"{src,ports} device.c "$root/ports/tagheap_recorder.c" -o device
    ./device >log
}

test_the_recorder_and_a_device_that_restarts() {
    recording
    reads recorder "d['peak_requested_bytes'] == 530 and d['alignment'] == 8 and d['calls'] == 4"
    ./device >>log
    reads recorder "d['peak_requested_bytes'] == 530 and d['live_blocks'] == 1"
    truncate -s -4 log
    reads recorder "d['live_blocks'] == 2"
    has err "a call is cut short"
}

# has_no_size LINE CAUSE  for standard input
has_no_size() {
    cat >gappy
    exits 1 tagheap size gappy
    has out "at line $1, $2"
    has out "Record again"
    [[ $(<out) != *Ship* ]]
    for command in size worst-case; do
        exits 1 tagheap $command gappy --json
        json "not d['safe_to_ship'] and d['doubt']['line'] == $1 and
            all(row.get('safe_size') is None for row in d['policies'])"
    done
}

test_a_lost_or_garbled_line_of_a_recording_leaves_no_size() {
    recording
    sed 4d log | has_no_size 4 "the recording has lost calls"
    sed '4s/ 1e / 1f /' log | has_no_size 5 "the recording has lost calls"
    sed 1d log | has_no_size 1 "the start of the recording is lost"
    sed 4p log | has_no_size 5 "this call of the recording is out of order"
    head -c -4 log | has_no_size 6 "a call is cut short"
}

test_a_gap_in_any_other_log_leaves_no_size() {
    printf '%s\n' 'a 0x2000 8' 'a 0x0 600' | has_no_size 2 "the recorded program ran out of memory"
    has out "with more room"
    printf '%s\n' 'a 0x2000 8' 'f 0x3000' | has_no_size 2 "a block is freed or resized"
    printf '%s\n' 'a 0x2000 8' 'a 0x2000 8' | has_no_size 2 "an address is handed out again"
    printf '%s\n' 'a 0x2000 8' 'a 0x30' | has_no_size 2 "a call is cut short"
    printf '%s\n' '1:02 a 0x2000 8' '1:02 a 0x3000 961:03 f 0x2000' | has_no_size 2 "a call is cut short"
    printf '%s\n' '#m:0x2000;0x600d-8' '#m:0x3000;0x60' | has_no_size 2 "a call is cut short"
    printf '%s\n' '+ 0x2000 0x8' '< 0x2000' | has_no_size 2 "a call is cut short"
    printf '%s\n' '--7-- malloc(8) = 0x2000' '--7-- malloc(99' | has_no_size 2 "a call is cut short"
    printf '%s\n' 'malloc(8) = 0x2000' 'malloc(9 <no return ...>' | has_no_size 2 "a call never returns"
    printf '%s\n' '--7-- malloc(100) = 0x4A43040' '--7-- posix_memalign(al 64, size 5000)' \
        '--7-- aligned_alloc(al 64, size 640)malloc(20) = 0x4A60000' | has_no_size 2 "this block cannot be followed"
    json "d['peak_requested_bytes'] == 5760"
}

# is_like_the_clean_log  for standard input, and the file `log`
is_like_the_clean_log() {
    exits 0 tagheap size - --policy first
    has out Ship
    cmp out <(tagheap size - --policy first <log 2>/dev/null)
}

noise_changes_nothing() {
    for noise in '\0\377\0' '\377\376' 'x\0\0\0\r\n' '3f 96\n'; do
        { printf '%b' "$noise\n" && cat log; } | is_like_the_clean_log
    done
    for prefix in '# ' '(1003) ' '[core #1] '; do
        sed "s/^/$prefix/" log | is_like_the_clean_log
    done
    sed '2{N;s/\n//}' log | is_like_the_clean_log
    sed '2a spi: R 0x00010000 65536\nflash: r 0x00010000 64\ni2c: a 0x51 2' log | is_like_the_clean_log
    iconv -t utf-16be log | is_like_the_clean_log
}

test_noise_on_a_serial_line() {
    printf '[0.1] %s\n' 'a 0x20000100 96' 'a 0x20000168 4096' 'a 0x20001170 24' 'f 0x20000100' >log
    noise_changes_nothing
    printf '#%s\n' 'm:0x2000;0x600d-96' 'm:0x3000;0x600d-4096' 'c:0x5000;0x600d-2;8' >log
    noise_changes_nothing
    has out "alignment 8"
    recording
    noise_changes_nothing
    { tail -c 50 log && cat log; } | is_like_the_clean_log
    has err "note: the device restarts here"
}

test_ltrace_with_a_child_process_and_a_signal() {
    printf '%s\n' '11 malloc(500) = 0x5000' '12 free(0x5000) = <void>' '12 +++ exited (status 0) +++' \
        '11 --- SIGCHLD (Child exited) ---' '11 malloc(70 <no return ...>' '11 --- SIGALRM (Alarm clock) ---' \
        '11 <... malloc resumed> ) = 0x6000' >log
    exits 0 tagheap size log --json
    json "d['peak_requested_bytes'] == 570 and d['safe_to_ship'] and d['drop_in_policy'] == 'segregated'"
    sed '3i 13 +++ exited (status 0) +++' log | has_no_size 5 "the calls of a child process"
}

test_what_is_no_log() {
    exits 2 tagheap size "$root/build/tagheap"
    has err "this is an ELF file"
    for seed in $(seq 30); do
        python3 -S -c "import random, sys; sys.stdout.buffer.write(random.Random($seed).randbytes(99999))" >log
        exits 2 "$root/build/tagheap" size log
        has err "wrong baud rate"
    done
}

test_worst_case_says_how_far_it_holds() {
    exits 0 tagheap worst-case <(echo 'a 0 100')
    has out "only within the trace's peak"
}

test_a_file_with_no_call_is_an_error() {
    for text in 'Booting\nready\n' '= Start\n= End\n' '# malloc(5) = 0x10000\n' '==7== Memcheck\n' '#m:0x0;0x600d-99\n'; do
        printf '%b' "$text" >log
        exits 2 tagheap size log
        has err "has no calls"
    done
}

run_tests
