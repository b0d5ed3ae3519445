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

test_an_assumption_or_a_missing_prover_fails() {
    cp -r "$root"/{src,spec,proofs,mk} .
    printf '%s\n' '/*@ admit \false; */' >>src/blocks/steps.h
    exits 1 proofs/prove.sh
    has err "taken on trust"
    cp "$root/src/blocks/steps.h" src/blocks
    mkdir bin
    ln -s "$(command -v grep)" bin
    JOBS=1 PATH=$PWD/bin exits 1 proofs/prove.sh
    has err "needs: frama-c why3 z3 cvc5"
}

run_tests
