#!/bin/bash
# Real programs under libtagheap-preload.so.
# shellcheck source=tests/shell.sh
. tests/shell.sh

preloaded() { timeout 60 env LD_PRELOAD="$root/build/libtagheap-preload.so" "$@"; }
family() { gcc -w -fno-builtin "$root/tests/programs/malloc_family.c" -o family; }

# The statistics line shows that the library really was in use.
runs_as_usual() {
    "$@" >plain
    exits 0 preloaded TAGHEAP_CHECK=997 TAGHEAP_STATS=1 "$@"
    [ -s plain ]
    cmp plain out
    has err "${TAGHEAP_POLICY:-segregated} fit: "
}

test_sqlite_under_each_policy() {
    for policy in first best worst segregated bounded; do
        TAGHEAP_POLICY=$policy runs_as_usual sqlite3 :memory: ".read '$root/bench/workloads/orders.sql'"
    done
}

test_git() {
    export HOME=$PWD GIT_CONFIG_NOSYSTEM=1
    git init -q repo
    for part in src fuzz docs; do
        cp -r "$root/$part" repo
        preloaded git -C repo add .
        preloaded git -C repo -c user.name=test -c user.email=test@example.com commit -qm "$part"
    done
    preloaded git -C repo gc -q
    runs_as_usual git -C repo log -p --stat
}

test_a_compiler() {
    runs_as_usual gcc -Os -S -o - "$root/src/tagheap.c"
}

test_a_threaded_forking_python() {
    runs_as_usual "$(python3 -c 'import sys; print(sys.executable)')" \
        "$root/tests/programs/threads_and_forks.py"
}

test_the_rules_for_zero_alignment_and_errno() {
    family
    exits 0 preloaded TAGHEAP_CHECK=1 ./family
}

test_misuse_is_named_and_aborts() {
    family
    ulimit -c 0
    exits 134 preloaded ./family double-free
    has err "already freed"
    exits 134 preloaded ./family foreign-realloc
    has err "not in this heap"
    exits 134 preloaded TAGHEAP_CHECK=1 ./family overrun
    has err "a footer differs from its header"
    exits 134 preloaded ./family write-after-free
    has err "the heap is corrupt at 0x"
}

test_bad_settings_are_named() {
    family
    exits 2 preloaded TAGHEAP_POLICY=next ./family
    has err "TAGHEAP_POLICY=next"
    exits 2 preloaded TAGHEAP_CHECK=often ./family
    has err "TAGHEAP_CHECK=often"
    exits 0 preloaded TAGHEAP_TRACE=absent/t ./family
    has err "cannot record a trace"
}

test_a_trace_is_whole_without_a_clean_exit() {
    family
    preloaded TAGHEAP_TRACE=t ./family killed
    [ "$(grep -c '^a [0-9]* 777' t.*.rep)" -eq 20000 ]
    [ "$(sed -n 3p t.*.rep)" -eq "$(grep -c '^[arf] ' t.*.rep)" ]
    exits 0 "$root/build/tagheap" replay t.*.rep
}

test_each_process_records_a_trace_that_replays() {
    preloaded TAGHEAP_TRACE=t.rep bash -c 'mkdir away; cd away; (echo a | sort); exec ls' >/dev/null
    local traces=(t.*.rep)
    [ "${#traces[@]}" -ge 5 ]
    rmdir away
    for trace in "${traces[@]}"; do
        exits 0 "$root/build/tagheap" replay "$trace"
        grep -qE "^peak requested bytes +$(($(head -n 1 "$trace")))$" out
    done
}

run_tests
