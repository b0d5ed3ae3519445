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
    exits 0 tagheap worst-case log --json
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
    reads serial "d['peak_requested_bytes'] == 612 and d['calls'] == 7 and d['skipped_lines'] == 3"
    has err "addresses handed out again with no free in between: 1"
    printf '%s\n' 'boot' '12:00:01 a 0 96' '12:00:02 a 1 50' '12:00:03 f 0' '12:00:03 r 1 60' >log
    reads serial "d['peak_requested_bytes'] == 146 and d['live_blocks'] == 1"
}

test_a_spreadsheet() {
    printf '%s\r\n' $'\xef\xbb\xbfHeap calls \xe2\x80\x93 rev C,,' ',,' 'op,id,size' 'a,0,100.0' \
        '"a","1","200"' 'f,0,' >log
    reads spreadsheet "d['peak_requested_bytes'] == 300 and d['skipped_lines'] == 2"
    sed -i 's/,/;/g' log
    reads spreadsheet "d['calls'] == 3"
    for mistake in 'a;2;"1,300"' 'a;2;1.000' 'a;2;#REF!' 'x;2;8' 'Total;;300'; do
        exits 2 tagheap size <(cat log && echo "$mistake")
        has err ":7: "
    done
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
    has err "last line is damaged"
}

test_a_lost_or_garbled_line_of_a_recording_is_an_error() {
    recording
    exits 2 tagheap size - < <(sed 4d log)
    has err "<stdin>:4: the recording has lost 1 line before this one"
    exits 2 tagheap size - < <(sed '4s/ 1e / 1f /' log)
    has err "<stdin>:5: the recording has lost 1 line"
    exits 2 tagheap size - < <(sed 1d log)
    has err "<stdin>:1: the start of the recording is lost"
    exits 2 tagheap size - < <(sed 4p log)
    has err "<stdin>:5: this line of the recording is out of order"
}

test_a_file_with_no_call_is_an_error() {
    for text in 'Booting\nready\n' '= Start\n= End\n' '# malloc(5) = 0x10000\n' '==7== Memcheck\n' '#m:0x0;0x600d-99\n'; do
        printf '%b' "$text" >log
        exits 2 tagheap size log
        has err "has no calls"
    done
}

run_tests
