#!/bin/bash
# The proof report must be able to fail. `make mutants` shows the same of the proof itself.
# shellcheck source=tests/shell.sh
. tests/shell.sh

goal() { echo "[wp] [Z3] Goal typed_cast_nat_$1 : $2"; }
report() {
    awk -v functions="$1" -v file=x.h -f "$root/proofs/goals.awk" log | sort |
        awk -f "$root/proofs/report.awk"
}

test_a_second_prover_can_close_a_goal() {
    { goal f_assigns Valid && goal f_ensures Timeout && goal f_ensures "Valid (6.5s)"; } >log
    exits 0 report f
    has out "2 of 2 goals proved"
    has out "6.5 s"
}

test_an_open_goal_fails() {
    { goal f_assigns Valid && goal f_g_assigns Valid && goal f_g_ensures Unknown; } >log
    exits 1 report f,f_g
    has out "x.h: f_g_ensures"
    has out "2 of 3 goals proved"
    [[ $(<out) != *"ran out of time"* ]]
}

test_a_time_out_is_not_reported_as_a_verdict() {
    { goal f_assigns Valid && goal f_ensures Timeout && goal f_ensures Unknown; } >log
    exits 1 report f
    has out "ran out of time before steps"
}

test_no_goals_no_contract_or_a_crash_fails() {
    : >log
    exits 1 report lemmas
    goal f_assert_rte Valid >log
    exits 1 report f
    has out f_has_no_contract
    { goal f_assigns Valid && echo "[prove] Frama-C failed"; } >log
    exits 1 report f
}

test_a_misra_rule_that_is_not_recorded_fails() {
    mkdir src docs
    cp -r "$root/mk" .
    printf '| 15.5 | | |\n' >docs/misra.md
    printf 'static int f(int x)\n{\n    goto out;\nout:\n    return x;\n}\n' >src/tagheap.c
    exits 1 mk/misra.sh
    has out "rule 15.1 is not in docs/misra.md"
    has out "rule 15.5 is no longer reported"
}

test_a_missing_prover_fails() {
    cp -r "$root"/{src,spec,proofs,mk} .
    mkdir bin
    JOBS=1 PATH=$PWD/bin exits 1 proofs/prove.sh
    has err "needs: frama-c why3 z3 cvc5"
}

test_deps_installs_only_what_the_goals_need() {
    "$root/mk/deps.sh" --list >all
    "$root/mk/deps.sh" --list verify >for-verify
    "$root/mk/deps.sh" --list check >for-check
    has for-verify frama-c-base
    has for-check libclang-rt-dev
    exits 1 grep -E 'arm|riscv|powerpc|qemu' for-verify for-check
    exits 1 grep frama for-check
    for package in qemu-system-arm qemu-user clang-tidy libjemalloc2 z3 sqlite3; do
        has all $package
    done
    make -n -C "$root" deps help >commands
    has commands "mk/deps.sh help"
}

test_an_edit_to_a_policy_recompiles_only_the_library() {
    make -n -C "$root" -W src/fit/first.h build/asan-16/repro build/fuzz/{trace,dump,regions} >commands
    grep -o 'compiling [^"]*' commands | sort >compiled
    printf 'compiling build/asan-16/%s.o\n' engine-16 engine-8 src/tagheap | diff - compiled
}

# Prints "user definer" for each pair of these objects in which one calls the other.
calls_among() {
    nm -A "$@" | awk -F': *| +' '$(NF - 1) == "U" {uses[$1, $NF]} $(NF - 1) == "T" {home[$NF] = $1}
        END {for (pair in uses) {split(pair, part, SUBSEP); if (part[2] in home) print part[1], home[part[2]]}}'
}

test_no_files_call_each_other_in_a_circle() {
    local sources
    for folder in fuzz tools/preload tools/trace tools/command; do
        mkdir -p $folder
        sources=("$root/$folder"/*.c)
        [ $folder != fuzz ] || sources=("$root"/fuzz/{harnesses/heap,oracles,input}/*.c)
        (cd $folder && gcc -w -D_GNU_SOURCE -DHARNESS=0 -I"$root/"{src,ports,tools,fuzz} -c "${sources[@]}")
        calls_among $folder/*.o >pairs
        [ -s pairs ]
        exits 0 tsort pairs
    done
}

test_the_tools_build_without_the_fuzzers() {
    cp -r "$root"/{Makefile,mk,src,ports,tools} .
    exits 0 make -s CFLAGS=-O0
}

run_tests
