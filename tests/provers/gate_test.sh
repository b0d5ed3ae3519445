#!/bin/bash
# No false hint gets a bug past `make prove`.
# shellcheck source=tests/shell.sh
. tests/shell.sh
# shellcheck source=tests/provers/library.sh
. tests/provers/library.sh

# in_either_proof STATUS SPEC HINT TEXT  with a bug in one(), and the text in what is printed
in_either_proof() {
    local proof
    for proof in contained correct; do
        library 2 "$3"
        printf '%s\n' "$2" >spec/$proof.acsl
        PROOF=$proof exits "$1" prove
        cat out err >said
        has said "$4"
    done
}

stays_open() { in_either_proof 1 "$@"; }
is_refused() { in_either_proof 2 "$@"; }

test_a_true_library_passes_and_a_bug_fails() {
    library 1
    exits 0 prove
    stays_open '' '' 'one: postcondition: is_one: \result == 1'
}

test_a_function_with_a_long_name_is_not_passed_over() {
    library 1
    name=a_function_that_nothing_calls_and_whose_name_is_so_long_that_it_is_folded
    printf '%s\n' "/*@ assigns \\nothing; ensures \\result == 1; */ int $name(void) { return 2; }" >>src/region/zero.h
    exits 1 prove
    has out "zero.h:3: $name: postcondition"
}

test_a_false_lemma() {
    stays_open '/*@ lemma hint: \forall integer x; x < 0; */' '' "acsl:1: (lemmas): lemma_hint"
}

test_a_false_ghost_function() {
    stays_open '/*@ ghost /@ assigns \nothing; ensures \false; @/ void hint(void) {} */' \
        'ghost hint();' "hint: postcondition"
}

test_a_ghost_function_with_no_body() {
    is_refused '/*@ ghost /@ assigns \nothing; ensures \false; @/ void hint(void); */' \
        'ghost hint();' "hint has no body"
}

# Frama-C would take it to write nothing, so it could never return, and all after it would be proved.
test_a_trusted_function_that_does_not_say_what_it_writes() {
    library 'borrowed()'
    echo 'int count; /*@ ensures count < \old(count); */ int borrowed(void);' >>src/region/zero.h
    exits 2 prove
    has err 'borrowed has neither a body nor an'
}

test_a_call_of_a_built_in() {
    library '__builtin_popcount(1)'
    exits 2 prove
    has err "__builtin_popcount has no body"
}

test_a_false_clause_added_to_a_shared_or_trusted_function() {
    stays_open '/*@ ensures \false; */ static int zero(void);' '' "zero: postcondition"
    is_refused '/*@ ensures \false; */ static int given(void);' '' \
        "given has a trusted name"
}

test_an_assumption_however_it_is_spelled() {
    is_refused '#define JOIN(a, b) a##b' 'JOIN(ad, mit) \false;' "there is an admit"
    is_refused '/*@ axiomatic A { axiom hint: \false; } */' '' "there is an axiom"
}

test_a_definition_that_contradicts_itself() {
    is_refused '/*@ logic integer more(integer x) = more(x) + 1; */' '' \
        "more is defined by recursion"
}

test_a_specification_that_nothing_includes() {
    library 1
    : >spec/stale.acsl
    exits 2 prove
    has err "nothing includes spec/stale.acsl"
}

test_a_function_that_borrows_a_trusted_name() {
    is_refused '/*@ ghost /@ assigns \nothing; ensures \false; @/ void borrowed(void); */' \
        'ghost borrowed();' "borrowed has a trusted name"
    is_refused '/*@ assigns \nothing; ensures \false; */ void borrowed(void) {}' '' \
        "borrowed has a trusted name"
    stays_open 'int borrowed(int x) { return 1 / x; }' '' "borrowed: division_by_zero"
    # Even in the file where the real one's contract stands.
    library 2 'ghost borrowed();'
    printf '%s\n' '/*@ ghost /@ assigns \nothing; ensures \false; @/ void borrowed(void); */' \
        >>src/region/zero.h
    exits 2 prove
    has err "borrowed has a trusted name"
}

test_a_hint_cannot_change_the_outside_world() {
    local world='/*@ ghost int locks; */' hint
    for hint in 'locks = 0;' 'locks--;' '{ int \ghost *p = &locks; *p = 0; }' 'if (locks) locks = 0;'; do
        is_refused "$world" "ghost $hint" "one uses the ghost locks"
    done
    is_refused "$world"' /*@ ghost /@ assigns locks; @/ void hint(void) { locks = 0; } */' '' \
        "hint uses the ghost locks"
    is_refused "$world"' /*@ ghost int \ghost *model = &locks; */' '' "an initialiser uses the ghost locks"
    is_refused '/*@ ghost /@ assigns \nothing; @/ void only_for_zero(void) {} */' 'ghost only_for_zero();' \
        "one uses the ghost only_for_zero"
    is_refused '' 'ghost given();' "Call to non-ghost function"
}

test_a_hint_may_change_the_model_and_read_the_world() {
    library 1
    printf '%s\n' '/*@ ghost int locks, model; */' \
        '/*@ ghost /@ assigns model; @/ void hint(void) { if (locks) model = 1; } */' >>spec/shared.acsl
    exits 0 prove
}

test_every_function_ends() {
    local spin='void spin(int n) { /*@ loop assigns \nothing; VARIANT */ for (;;) {} }'
    stays_open "/*@ assigns \nothing; */ ${spin/VARIANT/}" '' "spin: termination clause"
    stays_open '/*@ assigns \nothing; */ void spin(void) { spin(); }' '' "spin: termination clause"
    is_refused "/*@ terminates n > 0; assigns \nothing; */ ${spin/VARIANT/}" '' "spin need not end"
    is_refused "/*@ terminates \\false; assigns \\nothing; */ ${spin/VARIANT/}" '' "spin need not end"
    is_refused "/*@ predicate any(integer a, integer b) = a == a; */
        /*@ assigns \nothing; */ ${spin/VARIANT/loop variant n for any;}" '' "integer variant"
    is_refused '/*@ decreases n; assigns \nothing; */ void spin(int n) { spin(n); }' '' "integer variant"
}

test_a_public_function_has_only_the_preconditions_of_the_docs() {
    is_refused '/*@ requires 1 < 0; */ int one(void);' '' "acsl:1: one requires 1 < 0, which docs/"
    is_refused '/*@ behavior b: requires 1 < 0; */ int one(void);' '' "one requires 1 < 0"
    local half='assigns \nothing; */ int half(int n) { return n / 2; }' clause
    for clause in 'n >= 0 && n < 9' 'n >= 0 ==> n < 9' 'n >= 0 && n != 1 || n < 9'; do
        is_refused "/*@ requires $clause; $half" '' "half requires"
    done
    is_refused "/*@ requires n >= 0; ${half//half/another}" '' "another requires n >= 0"
    library 1
    printf '%s\n' "/*@ requires named: n != 1 && n >= 0; $half" >>spec/shared.acsl
    exits 0 prove
}

test_a_port_cannot_add_to_the_librarys_contracts() {
    for proof in malloc intact_malloc; do
        port "$proof" 1 ''
        PROOF=ports exits 0 prove
        port "$proof" 2 ''
        PROOF=ports exits 1 prove
        has out "two: postcondition"
        port "$proof" 2 '/*@ ensures \result == 0; */ int one(void);'
        PROOF=ports exits 2 prove
        has err "one has a clause that the library's proof has not"
    done
}

test_a_false_contract_of_what_a_port_calls() {
    port intact_malloc 'hint()' 'int seen; /*@ assigns \nothing; */ int hint(void) { seen = 1; return 1; }'
    sed -i '1a int hint(void);' ports/tagheap_malloc.c
    PROOF=ports exits 1 prove
    has out "hint: assigns clause"
}

test_a_line_that_a_build_compiles_and_no_proof_loads() {
    for line in 'int three(void) { return 1 / 0; }' '#define HALVES 1'; do
        port malloc 1 ''
        printf '%s\n' '#ifdef __OPTIMIZE__' "$line" '#endif' >>ports/tagheap_malloc.c
        PROOF=ports exits 2 prove
        has err "ports/tagheap_malloc.c:4: no proof loads this, but a build may: $line"
    done
}

test_a_whole_header_that_no_proof_loads() {
    port malloc 1 ''
    printf '%s\n' '#ifndef FAST_H' '#define FAST_H' 'int fast;' '#endif' >ports/fast.h
    printf '%s\n' '#ifdef __OPTIMIZE__' '#include "fast.h"' '#endif' >>ports/tagheap_malloc.c
    PROOF=ports exits 2 prove
    has err "ports/fast.h:3: no proof loads this"
}

test_one_more_unloaded_line_than_a_file_is_allowed() {
    port malloc 1 ''
    printf '%s\n' '#ifdef __OPTIMIZE__' 'int first;' '#endif' >>ports/tagheap_malloc.c
    printf '%s\n' '# One line is excused.' 'ports/tagheap_malloc.c 1' >>proofs/unloaded.txt
    PROOF=ports exits 0 prove
    sed -i 's/^int first;/&\nint second;/' ports/tagheap_malloc.c
    PROOF=ports exits 2 prove
    has err "ports/tagheap_malloc.c has 2 such lines"
}

test_a_shipped_file_whose_tokens_are_not_the_proved_ones() {
    port malloc 1 ''
    sed -i 's/^    joiner.copy(sources\[0\])$/&; joiner.lines.append("int extra;")/' mk/dist/join.py
    PROOF=ports exits 2 prove
    has err "changes the tokens of ports/tagheap_malloc.c"
}

test_a_platform_keeps_the_interfaces_contract_and_adds_no_precondition() {
    port malloc 1 '#include "../../ports/platform/interface.h"'
    mkdir ports/platform
    printf '%s\n' '/*@ assigns \nothing; ensures \result == 5; */ static int five(int n);' >ports/platform/interface.h
    PROOF=ports exits 0 prove
    for supplied in '0 static int five(int n) { return 5; }' '1 static int five(int n) { return n; }' \
        '2 /*@ requires n == 5; */ static int five(int n) { return n; }'; do
        printf '%s\n' '#include "../../ports/platform/interface.h"' "${supplied#? }" >proofs/ports/board.c
        PROOF=ports exits "${supplied%% *}" prove
    done
}

run_tests
