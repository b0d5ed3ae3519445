#!/bin/bash
# What `make prove` and `make smoke` say, and that they fail on whatever they cannot account for.
# shellcheck source=tests/shell.sh
. tests/shell.sh
# shellcheck source=tests/provers/library.sh
. tests/provers/library.sh

PROOF=correct

# with LINE...  the true library, and these as src/calls/more.h
with() {
    library 1
    printf '%s\n' "$@" >src/calls/more.h
    echo '#include "calls/more.h"' >>src/tagheap.c
}

test_an_open_goal_has_its_line_function_name_and_text() {
    with '/*@ requires small: n < 9;' 'assigns \nothing; */ static void callee(int n) {}' \
        '/*@ assigns \nothing;' 'ensures large: \result > 9; */' 'int caller(int n, int m) {' 'callee(n);' \
        '//@ assert sure: m != 5;' '/*@ loop invariant low: i < 3;' 'loop assigns i;' 'loop variant 7; */' \
        'for (int i = 0; i < m; i++) {}' 'return 1 / n; }'
    exits 1 prove
    has out "src/calls/more.h:1: caller: precondition of callee, called at src/calls/more.h:6: small: n < 9"
    has out 'src/calls/more.h:4: caller: postcondition: large: \result > 9'
    has out "src/calls/more.h:7: caller: user assertion: sure: m != 5"
    has out "src/calls/more.h:8: caller: loop invariant: low: i < 3"
    has out "src/calls/more.h:10: caller: caller_loop_variant: loop variant 7"
    has out "src/calls/more.h:12: caller: division_by_zero: n != 0"
    has out "0 of 4 done, about"
    [[ $(<out) != *"ran out of time"* ]]
}

test_a_drop_ins_goal_has_the_line_of_its_source() {
    port malloc 1 ''
    printf '%s\n' '#if 0' '#include "tagheap.h"' '#endif' '' '' \
        '/*@ ensures \true; */ int part(int n) { return 1 / n; }' | sed 's/@/%/' >ports/part.h
    echo '#include "part.h"' >>ports/tagheap_malloc.c
    PROOF=ports exits 1 prove
    has out "ports/part.h:6: part: division_by_zero"
}

test_a_function_with_no_contract_or_a_loop_with_no_frame() {
    with 'int bare(void) { return 1; }'
    exits 1 prove
    has out "more.h:1: bare has no contract"
    with '/*@ assigns \nothing; */' 'void loops(void) { /*@ loop variant 3 - i; */ for (int i = 0; i < 3; i++) {} }'
    exits 1 prove
}

test_an_annotation_that_wp_passes_over() {
    with '/*@ assigns \nothing; */ void f(void) { int x; /*@ assigns x; ensures x == 2; */ x = 1; }'
    exits 2 prove
    has err "Frama-C warns"
}

# The goal needs a prover, and the first gives up.
hard='/*@ assigns \nothing; ensures a * a >= 0; */ void hard(int a) {}'

test_a_second_prover_can_close_a_goal() {
    with "${hard/a \* a >= 0/a % 2 == 1 ==> a % 4 != 0}"
    wrap z3 'case "$*" in *case_split*) touch '"'$PWD/asked'"'; exec echo unknown ;; esac'
    exits 0 prove
    [ -e asked ]
}

test_a_time_out_is_not_reported_as_a_verdict() {
    with "${hard/>= 0/!= 49}"
    wrap z3 'case "$*" in *-smt2*) exec sleep 20 ;; esac'
    TIMEOUT=1 exits 1 prove
    has out "ran out of time before steps"
}

test_provers_that_cannot_run_give_no_verdict() {
    with "${hard/a \* a >= 0/a % 2 == 1 ==> a % 4 != 0}"
    for prover in z3 cvc5; do
        wrap $prover 'case "$*" in *smt2*) echo broken; exit 9 ;; esac'
    done
    exits 2 prove
    has err "the provers failed to run"
}

test_a_crash_or_a_lost_report_gives_no_verdict() {
    library 1
    (wrap frama-c 'case "$*" in *-wp-fct*) exit 125 ;; esac' && exits 2 prove)
    has err "Frama-C failed"
    rm -r bin
    (wrap frama-c 'case "$*" in *-wp-fct*) exit 0 ;; esac' && exits 2 prove)
}

test_a_goal_that_was_never_made_is_missed() {
    library 2
    # shellcheck disable=SC2016
    wrap frama-c 'for word; do shift; set -- "$@" "$word"; [ "$word" != -wp ] || set -- "$@" -wp-prop=-@ensures; done'
    exits 1 prove
    has out "one: postcondition"
    has out "but not all is accounted for"
}

test_a_call_that_a_constant_cuts_off_needs_no_goal() {
    with '/*@ requires n > 0; assigns \nothing; */ static void callee(int n) {}' \
        '/*@ assigns \nothing; */ void live(void) { callee(1); }' \
        '/*@ assigns \nothing; */ void dead(void) { if (1) return; callee(0); }'
    exits 0 prove
    sed -i 's/if (1)/if (0)/' src/calls/more.h
    exits 1 prove
    has out "dead: precondition of callee"
}

test_one_function_loads_only_its_own_proofs() {
    port malloc 2 ''
    export PROOF="correct contained ports"
    FUNCTION=one,zero exits 0 prove
    [ ! -e build/proof/x86_64-16/ports-malloc.c ]
    FUNCTION=two exits 1 prove
    [ ! -e build/proof/x86_64-16/correct.c ]
    FUNCTION=three exits 2 prove
    has err "no proved function is called three"
}

test_a_bad_setting_is_named() {
    library 1
    for setting in PROOF=both MACHINE=arm ALIGNMENT=4 JOBS=0 TIMEOUT=soon; do
        exits 2 env $setting python3 proofs/runner/prove.py
        has err "${setting%=*} must be"
    done
    PROOF=ports PORT=none exits 2 prove
    has err "PORT must name"
}

test_a_smoke_test_fails_unless_it_is_exempt_for_a_reason() {
    export SMOKE=1
    library 1
    exits 0 prove
    with '/*@ assigns \nothing; */ void dead(unsigned n) { if (n > 9 && n < 9) (void)zero(); }'
    exits 1 prove
    has out "dead: zero_wp_smoke_dead_call"
    ONLY=public exits 1 prove
    printf '%s\n' 'correct */more.h dead-code *' >proofs/smoke.txt
    exits 2 prove
    has err "gives its reason"
    sed -i '1i # A reason.' proofs/smoke.txt
    exits 1 prove
    echo 'correct * one-live-call zero' >>proofs/smoke.txt
    exits 0 prove
    FUNCTION=dead exits 1 prove
    has out "dead: zero_wp_smoke_dead_call"
    sed -i s/one-live-call/dead-call/ proofs/smoke.txt
    exits 0 prove
}

run_tests
