#!/bin/bash
# The build and the scripts around it. `make gate` tests those that need the provers.
# shellcheck source=tests/shell.sh
. tests/shell.sh

test_a_misra_rule_that_is_not_recorded_fails() {
    mkdir src docs
    cp -r "$root/mk" .
    printf '| %s | | |\n' 15.5 '16.4 (cppcheck 1.0)' >docs/misra.md
    printf 'static int f(int x)\n{\n    goto out;\nout:\n    return x;\n}\n' >src/tagheap.c
    exits 1 mk/misra.sh
    has out "rule 15.1 is not in docs/misra.md"
    has out "rule 15.5 is no longer reported"
    [[ $(<out) != *16.4* ]]
}

# fake NAME SCRIPT  puts a program first on the PATH
fake() {
    mkdir -p bin
    printf '#!/bin/sh\n%s\n' "$2" >"bin/$1"
    chmod +x "bin/$1"
    PATH=$PWD/bin:$PATH
}

fake_provers() {
    cp -r "$root"/{Makefile,src,spec,proofs,mk} .
    fake frama-c "echo '$1'"
    fake why3 'echo Why3 platform, version 1.5.1'
    fake z3 "echo Z3 version $2 - 64 bit"
    fake cvc5 'echo This is cvc5 version 1.0.3 [git 1.1 on main]'
}

test_other_provers_are_named_with_those_needed_and_the_remedy() {
    fake_provers '30.0 (Zinc)' 4.8.120
    exits 2 make -s prove
    has err "frama-c: found 30.0, need 25"
    has err "z3: found 4.8.120, need 4.8.12"
    has err "make deps prove"
    mv err said
    exits 1 grep -E 'why3|cvc5' said
    mkdir nothing
    exits 2 env PATH="$PWD/nothing" "$(python3 -c 'import sys; print(sys.executable)')" proofs/runner/prove.py
    has err "cvc5: found none"
}

test_deps_unpacks_provers_only_if_others_are_found_and_keeps_no_part() {
    fake dpkg-query 'echo install ok installed'
    fake apt-get 'exit 9'
    # shellcheck disable=SC2016
    fake mmdebstrap 'for last; do :; done; mkdir -p "$last/usr/bin"; touch "$last/usr/bin/z3" tried; exit 25'
    unset DEBIAN_MIRROR
    fake_provers '25.0-beta (Manganese)' 4.8.12
    exits 0 make -s deps GOALS=prove
    [ ! -e tried ]
    fake_provers '25.0-beta (Manganese)' 4.13.3
    exits 2 make -s deps GOALS=prove
    [ -e tried ]
    [ -z "$(ls build)" ]
}

test_every_suite_lies_where_it_is_found() {
    gather find "$root/tests" -name '*_test.sh'
    for suite in "${cases[@]}"; do
        folder=$(dirname "${suite#"$root/tests/"}")
        [ "$folder" = host ] || grep -q "tests/run.sh $folder\$" "$root"/mk/*.mk
    done
}

test_a_new_suite_is_run_and_one_with_no_case_fails() {
    mkdir -p tests/new
    cp "$root"/tests/{run,shell}.sh tests
    exits 1 tests/run.sh new
    printf '%s\n' '#!/bin/bash' '. tests/shell.sh' 'test_some() { gather echo a; }' \
        'test_none() { gather grep x /dev/null; }' run_tests >tests/new/any_test.sh
    chmod +x tests/new/any_test.sh
    exits 1 tests/run.sh new
    has out "FAIL test_none"
    has out "1 passed, 1 failed"
}

test_deps_installs_only_what_the_goals_need() {
    "$root/mk/deps.sh" --list >all
    "$root/mk/deps.sh" --list verify >for-verify
    "$root/mk/deps.sh" --list check >for-check
    has for-verify provers
    has for-check libclang-rt-dev
    exits 1 grep -E 'arm|riscv|powerpc|qemu' for-verify for-check
    exits 1 grep provers for-check
    for package in qemu-system-arm qemu-user clang-tidy libjemalloc2 mypy sqlite3; do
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
    for folder in fuzz fuzz/harnesses/ports tools/preload tools/trace tools/command; do
        mkdir -p $folder
        sources=("$root/$folder"/*.c)
        [ $folder != fuzz ] || sources=("$root"/fuzz/{harnesses/heap,oracles,input}/*.c)
        (cd $folder && gcc -w -D_GNU_SOURCE -DHARNESS=0 -DTAGHEAP_{DEBUG,BANKS} \
            -I"$root/"{src,ports,tools,fuzz,tests/newlib,tests/freertos} -c "${sources[@]}")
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
