#!/bin/bash
# A result is used again only while all that it rests on is the same.
# shellcheck source=tests/shell.sh
. tests/shell.sh
# shellcheck source=tests/provers/library.sh
. tests/provers/library.sh

PROOF=correct

# proves STATUS COUNT  of the two functions
proves() {
    exits "$1" prove
    has out "Proving $2 contracts"
}

# proved RESULT [SPEC]
proved() {
    library "$1"
    printf '%s\n' "${2:-}" >spec/correct.acsl
    exits 0 prove
}

test_comments_and_layout_change_nothing() {
    proved 1
    tail -n 1 out >total
    sed -i '1i /* A remark. */\n' src/*/*.h
    proves 0 0
    tail -n 1 out | diff - total
}

test_a_body_is_proved_again_alone_and_an_open_goal_is_never_remembered() {
    proved 1
    library 2
    proves 1 1
    proves 1 1
    library 1
    proves 0 0
}

test_an_annotation_in_a_body() {
    proved 1
    library 1 'assert \false;'
    proves 1 1
}

test_a_ghost_functions_body() {
    proved 1 '/*@ ghost /@ assigns \nothing; ensures \result == 1; @/ int hint(void) { return 1; } */'
    sed -i 's/return 1/return 2/' spec/correct.acsl
    proves 1 1
}

test_a_callees_contract_or_a_trusted_one() {
    for line in 1 2; do
        proved 1
        sed -i "${line}s/result == 0/result >= 0/" src/region/zero.h
        proves 1 2
    done
}

test_a_definition_a_macro_a_type_or_a_lemma() {
    local spec
    for spec in '/*@ predicate good(integer x) = x == 1; */ /*@ ensures good(\result); */' \
        $'#define GOOD 1\n/*@ ensures \\result == GOOD; */' \
        'enum { GOOD = 1 }; /*@ ensures \result == GOOD; */' \
        'typedef char good[1]; /*@ ensures \result == sizeof(good); */' \
        '/*@ lemma good: 0 < 1 < 2; */'; do
        proved 1 "$spec int one(void);"
        sed -i 's/1/2/' spec/correct.acsl
        exits 1 prove
        has out "; 0 more are proved already"
    done
}

test_the_machine_and_the_alignment() {
    proved 'TAGHEAP_ALIGNMENT / 16'
    ALIGNMENT=8 proves 1 2
    proved '(int)(sizeof(long) / 8)'
    MACHINE=x86_32 proves 1 2
}

test_the_provers_settings_and_the_runner() {
    proved 1
    for file in proofs/{why3.conf.in,lean.gen,runner/batch.py}; do
        echo >>"$file"
        proves 0 2
    done
}

test_another_build_of_each_tool() {
    proved 1
    for tool in frama-c why3 z3 cvc5; do
        wrap $tool ''
        proves 0 2
    done
}

test_a_damaged_entry_is_proved_again() {
    proved 1
    truncate -s 9 build/proof-cache/*
    proves 0 2
}

test_an_edit_during_a_run_is_not_taken_for_what_was_loaded() {
    library 2
    wrap frama-c "case \"\$*\" in *-wp-fct*) sed -i 's/+ 2/+ 1/' '$PWD/src/calls/one.h' ;; esac"
    proves 1 2
    has src/calls/one.h "+ 1"
}

test_two_runs_do_not_share_a_folder() {
    proved 1
    exits 2 flock build/proof/x86_64-16.lock python3 proofs/runner/prove.py
    has err "another run"
}

test_the_cache_can_lie_elsewhere() {
    proved 1
    CACHE="another cache" proves 0 2
    CACHE="another cache" proves 0 0
}

run_tests
