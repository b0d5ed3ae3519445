#!/bin/bash
# No false hint gets a bug past `make prove`. The real scripts prove a library of one function here.
# shellcheck source=tests/shell.sh
. tests/shell.sh

export PROOF="correct contained"

# library RESULT [HINT]  one() must return 1, and may give both proofs a hint
library() {
    mkdir -p src/{region,calls} spec proofs ports
    cp -r "$root/mk" .
    cp "$root"/proofs/{prove.sh,*.awk,lean.gen,why3.conf.in} proofs
    echo given >proofs/trusted.txt
    printf '%s\n' '/*@ assigns \nothing; ensures \result == 0; */ static int given(void) { return 0; }
        /*@ assigns \nothing; ensures \result == 0; */ static int zero(void) { return given(); }' \
        >src/region/zero.h
    printf '%s\n' "int one(void) {" "${2:+/*@ $2 */}" "${2:+/*% $2 */}" "return zero() + $1; }" \
        >src/calls/one.h
    printf '#include "%s"\n' region/zero.h calls/one.h >src/tagheap.c
    printf '%s\n' '/*@ assigns \nothing; ensures \result == 1; */ int one(void);' >spec/shared.acsl
    for proof in correct contained; do
        : >"spec/$proof.acsl"
        printf '#include "../%s"\n' spec/{shared,"$proof"}.acsl src/tagheap.c >"proofs/$proof.c"
    done
}

# fails_in_either_proof SPEC HINT TEXT  with a bug in one(), and the text in what is printed
fails_in_either_proof() {
    local proof
    for proof in contained correct; do
        library 2 "$2"
        printf '%s\n' "$1" >spec/$proof.acsl
        PROOF=$proof exits 1 proofs/prove.sh
        cat out err >said
        has said "$3"
    done
}

test_a_true_library_passes_and_a_bug_fails() {
    library 1
    exits 0 proofs/prove.sh
    library 2
    exits 1 proofs/prove.sh
    has out "contained:src/calls/one.h: one_ensures"
}

test_a_function_with_a_long_name_is_not_passed_over() {
    library 1
    name=a_function_that_nothing_calls_and_whose_name_is_so_long_that_it_is_folded
    printf '%s\n' "/*@ assigns \\nothing; ensures \\result == 1; */ int $name(void) { return 2; }" >>src/region/zero.h
    exits 1 proofs/prove.sh
    has out "zero.h: a_function_that_nothing_calls"
}

test_a_false_lemma() {
    fails_in_either_proof '/*@ lemma hint: \forall integer x; x < 0; */' '' ": lemma_hint"
}

test_a_false_ghost_function() {
    fails_in_either_proof '/*@ ghost /@ assigns \nothing; ensures \false; @/ void hint(void) {} */' \
        'ghost hint();' ": hint_ensures"
}

test_a_ghost_function_with_no_body() {
    fails_in_either_proof '/*@ ghost /@ assigns \nothing; ensures \false; @/ void hint(void); */' \
        'ghost hint();' "hint has no body"
}

test_a_call_of_a_built_in() {
    library '__builtin_popcount(1)'
    exits 1 proofs/prove.sh
    has err "__builtin_popcount has no body"
}

test_a_false_clause_added_to_a_shared_or_trusted_function() {
    fails_in_either_proof '/*@ ensures \false; */ static int zero(void);' '' ": zero_ensures"
    fails_in_either_proof '/*@ ensures \false; */ static int given(void);' '' \
        "given has a second contract"
}

test_an_assumption_however_it_is_spelled() {
    fails_in_either_proof '#define JOIN(a, b) a##b' 'JOIN(ad, mit) \false;' "there is an admit"
    fails_in_either_proof '/*@ axiomatic A { axiom hint: \false; } */' '' "there is an axiom"
}

test_a_definition_that_contradicts_itself() {
    fails_in_either_proof '/*@ logic integer more(integer x) = more(x) + 1; */' '' \
        "more is defined by recursion"
}

test_a_specification_that_nothing_includes() {
    library 1
    : >spec/stale.acsl
    exits 1 proofs/prove.sh
    has err "nothing includes spec/stale.acsl"
}

# port PROOF RESULT SPEC  two() must return 2, in a drop-in that has SPEC beside its own contract
port() {
    library 1
    mkdir -p proofs/ports
    rm -f proofs/ports/*
    printf '%s\n' '#include "tagheap.c"' "int two(void) { return one() + $2; }" |
        tee ports/heap_tagheap.c >ports/tagheap_malloc.c
    printf '%s\n' '#include "../../spec/shared.acsl"' '#include <tagheap_malloc.c>' "$3" \
        '/*@ ensures \result == 2; */ int two(void);' >"proofs/ports/$1.c"
}

test_a_port_cannot_add_to_the_librarys_contracts() {
    for proof in malloc intact_malloc; do
        port "$proof" 1 ''
        PROOF=ports exits 0 proofs/prove.sh
        port "$proof" 2 ''
        PROOF=ports exits 1 proofs/prove.sh
        has out "two_ensures"
        port "$proof" 2 '/*@ ensures \result == 0; */ int one(void);'
        PROOF=ports exits 1 proofs/prove.sh
        has err "one has a clause that the library's proof has not"
    done
}

test_a_false_contract_of_what_a_port_calls() {
    port intact_malloc 'hint()' 'int seen; /*@ assigns \nothing; */ int hint(void) { seen = 1; return 1; }'
    sed -i '1a int hint(void);' ports/*.c
    PROOF=ports exits 1 proofs/prove.sh
    has out "hint_assigns"
}

run_tests
