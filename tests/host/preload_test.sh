#!/bin/bash
# Real programs under libtagheap-preload.so.
# shellcheck source=tests/shell.sh
. tests/shell.sh

# LD_PRELOAD cannot hold a path with a space, as the checkout's may have.
preloaded() {
    timeout 60 env LD_LIBRARY_PATH="$root/build" LD_PRELOAD=libtagheap-preload.so "$@"
}
ordinary() { gcc -w -D_GNU_SOURCE -fno-builtin -pthread "$root/tests/programs/ordinary.c" -o ordinary; }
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

test_forks_beside_threads_and_handlers_and_signals() {
    ordinary
    for case in fork_beside_{stdio,handlers} {fork,exit}_in_a_handler; do
        exits 0 preloaded TAGHEAP_CHECK=101 ./ordinary "$case"
    done
}

test_the_same_while_recording() {
    ordinary
    exits 0 preloaded TAGHEAP_TRACE=threads ./ordinary fork_beside_handlers
    exits 0 preloaded TAGHEAP_TRACE=exits ./ordinary exit_in_a_handler
    for trace in threads.*[05].rep exits.*[05].rep; do
        exits 0 "$root/build/tagheap" replay "$trace" --size 1M
        [ ! -s err ]
    done
    exits 0 preloaded TAGHEAP_TRACE=forks ./ordinary fork_in_a_handler
}

test_it_takes_only_the_memory_and_addresses_that_it_needs() {
    ordinary
    exits 0 preloaded ./ordinary sparse_calloc
    exits 0 preloaded TAGHEAP_CHECK=1 ./ordinary something_in_the_way
    ulimit -v $((256 * 1024))
    exits 0 preloaded ./ordinary few_addresses
    exits 0 preloaded TAGHEAP_TRACE=t ./ordinary few_addresses
    [ ! -s err ]
}

test_recording_is_no_cancellation_point_and_survives_vfork() {
    ordinary
    exits 0 preloaded TAGHEAP_TRACE=cancelled ./ordinary cancellation
    exits 0 preloaded TAGHEAP_TRACE=t ./ordinary allocate_after_vfork
    [ "$(cat t.*.rep | grep -c '^[arf] ')" -eq 7 ]
    exits 0 "$root/build/tagheap" replay t.*.rep
}

test_a_recording_that_was_cut_short_says_so() {
    ordinary
    for kibibytes in 1 100; do
        (ulimit -f $kibibytes && exits 0 preloaded TAGHEAP_TRACE=t$kibibytes ./ordinary many_calls)
        has err "File too large"
        exits 2 "$root/build/tagheap" size t$kibibytes.*.rep
        has err ":5: the recording is incomplete"
    done
    exits 0 "$root/build/tagheap" size <(sed 5d t100.*.rep)
    preloaded TAGHEAP_TRACE=whole ./ordinary many_calls
    exits 1 "$root/build/tagheap" size <(head -n 105 whole.*.rep)
    has err "the recording is incomplete: it ends before its last call"
}

test_alignment_is_recorded() {
    gcc -w -fno-builtin "$root/tests/programs/logged.c" -o logged
    preloaded TAGHEAP_TRACE=t ./logged
    grep -qE '^a [0-9]+ 200 align=256$' t.*.rep
}

test_statistics_leave_the_programs_descriptors_alone() {
    ordinary
    exits 0 preloaded TAGHEAP_STATS=1 ./ordinary own_descriptors
    [[ -f own && ! -s own ]]
    # ls closes standard error as it exits.
    exits 0 preloaded TAGHEAP_STATS=1 ls
    [ "$(grep -c ' fit: ' err)" -eq 1 ]
}

test_the_other_names_of_the_family() {
    ordinary
    exits 0 preloaded TAGHEAP_CHECK=1 ./ordinary other_names
}

run_tests
