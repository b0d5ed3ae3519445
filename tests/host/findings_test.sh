#!/bin/bash
# Each kind of finding can be reproduced and minimised. The faults are put in at link time.
# shellcheck source=tests/shell.sh
. tests/shell.sh

crash=$root/fuzz/scripts/crash.py
export MEMORY_MB=300 ASAN_OPTIONS=symbolize=0

# faulty FUNCTION CONDITION STATEMENT  leaves fault.o, which takes the function's first two arguments
faulty() {
    mkdir -p build/{asan-8,asan-16,fuzz}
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
    mkdir -p fuzz/harnesses/standalone && touch fuzz/harnesses/standalone/trace.c
    faulty read_trace 'getc(b) == 120' "$1"
    "${link[@]}" "$root"/build/fuzz/obj/{fuzz/harnesses/standalone/trace.o,tools/trace/*.o,tools/heap/replay.o} \
        "$root"/build/asan-16/{engine-8,fuzz/oracles/listing}.o -fsanitize=fuzzer -o build/fuzz/trace
    printf 'xy' >trace-finding
    export CRASH=trace-finding
}

# reproduces TEXT
reproduces() {
    timeout 60 python3 "$crash" repro >report 2>&1 && return 1
    has report "$1"
}

reproduces_and_shrinks() {
    reproduces "$1"
    exits 0 timeout 200 python3 "$crash" minimize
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

# with_the_real_harnesses  as in the project's root, but with a corpus/bugs and a build/fuzz of its own
with_the_real_harnesses() {
    mkdir -p build/fuzz corpus/bugs
    ln -s "$root/fuzz" .
    ln -s "$root"/build/asan-{8,16} build
    find "$root/build/fuzz" -maxdepth 1 -type f -executable -exec ln -s -t build/fuzz {} +
}

test_the_whole_corpus_passes() {
    (cd "$root" && python3 "$crash" repro) >out
    has out "$(find "$root/corpus" -type f | wc -l) inputs replayed"
}

test_an_input_of_each_harness_can_be_kept_and_lists_its_calls() {
    with_the_real_harnesses
    gather find "$root/corpus" -mindepth 1 -maxdepth 1 ! -name bugs -printf '%f\n'
    for harness in "${cases[@]}"; do
        cp "$(find "$root/corpus/$harness" -type f -printf '%s %p\n' | sort -n | sed -n '$s/^[0-9]* //p')" \
            "corpus/bugs/$harness-kept"
        CRASH=corpus/bugs/$harness-kept exits 0 python3 "$crash" repro
        grep -qE '^ +1  [a-zA-Z]' out
        has out "No failure."
        [ ! -f "fuzz/harnesses/standalone/$harness.c" ] || has out "in the $harness harness"
    done
    exits 0 python3 "$crash" repro
    has out "${#cases[@]} inputs replayed"
}

test_a_drop_ins_bug_is_traced_to_its_call_whatever_the_input_is_called() {
    with_the_real_harnesses
    rm build/fuzz/malloc
    printf '%s\n' '#include <stddef.h>' 'char *__real_port_malloc(size_t);' \
        'void *__wrap_port_malloc(size_t n) { return __real_port_malloc(n) + (n == 77); }' >fault.c
    clang -fsanitize=address,undefined,fuzzer fault.c -Wl,--wrap=port_malloc "$root"/build/fuzz/obj/malloc/*/*.o \
        "$root"/build/asan-16/fuzz/{input/input,oracles/listing}.o -o build/fuzz/malloc
    printf '\xe0\0\x40\0\3\0\x10\1\3\0\x4d\2\3\0\x20' >corpus/bugs/calls-it-what-you-like
    for CRASH in "" corpus/bugs/*; do
        CRASH=$CRASH exits 1 python3 "$crash" repro
        grep -qE '^ +1  malloc\(16\)' out
        has out "Failed at call 2: malloc(77)"
        has out "a result is aligned"
    done
    CRASH=$CRASH exits 0 python3 "$crash" minimize
    [ "$(wc -c <build/crashes/malloc-calls-it-what-you-like.min)" -lt 15 ]

    mkdir corpus/malloc && cp "$CRASH" corpus/malloc
    HARNESS=malloc FUZZ_SECONDS=20 exits 1 python3 fuzz/scripts/fuzz.py
    has out "make repro CRASH=build/crashes/malloc-crash-"
}

test_one_harness_is_built_and_fuzzed_alone_on_every_core() {
    make -n -B -C "$root" fuzzers HARNESS=regions | grep -o -- '-o build/fuzz/[a-z_0-9-]*$' >linked
    echo "-o build/fuzz/regions" | diff - linked
    with_the_real_harnesses
    HARNESS=calls JOBS=3 FUZZ_SECONDS=1 exits 0 python3 fuzz/scripts/fuzz.py
    [ "$(echo build/fuzz/*.log)" = "$(echo build/fuzz/calls-{16.0,16.2,8.1}.log)" ]
    grep -qE '^  calls-8 +1( +[1-9][0-9]*){4}$' out
    HARNESS=nonsense exits 2 python3 fuzz/scripts/fuzz.py
    has err "There are: calls damage"
}

run_tests
