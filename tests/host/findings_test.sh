#!/bin/bash
# Each kind of finding can be reproduced and minimised. The faults are put in at link time.
# shellcheck source=tests/shell.sh
. tests/shell.sh

export MEMORY_MB=300 ASAN_OPTIONS=symbolize=0

# faulty FUNCTION CONDITION STATEMENT  leaves fault.o, which takes the function's first two arguments
faulty() {
    mkdir -p build/{asan-8,asan-16,fuzz} fuzz/harnesses/standalone
    touch fuzz/harnesses/standalone/trace.c
    cat >fault.c <<END
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
void *__real_$1(void *, void *, void *, void *), *volatile kept;
void *__wrap_$1(void *a, void *b, void *c, void *d) { if ($2) $3; return __real_$1(a, b, c, d); }
END
    clang -c fault.c
    link=(clang "-fsanitize=address,undefined" fault.o "-Wl,--wrap=$1")
}

faulty_heap() {
    local objects=("$root"/build/asan-16/{harness.a,src/tagheap.o})
    faulty tagheap_alloc '(size_t)b == 77' "$1"
    "${link[@]}" "$root/build/asan-16/fuzz/harnesses/heap/repro.o" "${objects[@]}" -o build/asan-16/repro
    cp build/asan-16/repro build/asan-8
    "${link[@]}" "$root/build/fuzz/obj/entry-calls.o" "${objects[@]}" -fsanitize=fuzzer -o build/fuzz/calls-16
    printf '\0\0\0\x08\0\0\0\x4d\0' >"calls finding"
    export CRASH="calls finding"
}

faulty_reader() {
    faulty read_trace 'getc(b) == 120' "$1"
    "${link[@]}" "$root"/build/fuzz/obj/{fuzz/harnesses/standalone/trace.o,tools/trace/*.o,tools/heap/replay.o} \
        "$root/build/asan-16/engine-8.o" -fsanitize=fuzzer -o build/fuzz/trace
    printf 'xy' >trace-finding
    export CRASH=trace-finding
}

# reproduces TEXT
reproduces() {
    timeout 60 "$root/fuzz/scripts/crash.sh" repro >report 2>&1 && return 1
    has report "$1"
}

reproduces_and_shrinks() {
    reproduces "$1"
    exits 0 timeout 200 "$root/fuzz/scripts/crash.sh" minimize
    local small=(build/crashes/*.min)
    [ "$(wc -c <"${small[0]}")" -lt "$(wc -c <"$CRASH")" ]
    CRASH=${small[0]} reproduces "$1"
}

endless='for (;;) kept = 0'

test_a_time_out_in_the_heap() {
    faulty_heap "$endless"
    reproduces_and_shrinks "it does not return"
    has report "alloc(77)"
}

test_a_time_out_in_a_standalone_harness() {
    faulty_reader "$endless"
    reproduces_and_shrinks "libFuzzer: timeout"
}

test_a_lack_of_memory_in_the_heap() {
    faulty_heap 'kept = malloc(400 << 20)'
    reproduces_and_shrinks "allocation-size-too-big"
    faulty_heap 'for (;;) kept = memset(malloc(1 << 20), 1, 1 << 20)'
    reproduces "hard rss limit exhausted"
}

test_a_lack_of_memory_in_a_standalone_harness() {
    faulty_reader 'kept = malloc(400 << 20)'
    reproduces_and_shrinks "libFuzzer: out-of-memory"
}

run_tests
