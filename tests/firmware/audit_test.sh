#!/bin/bash
# `make audit`, in a copy of the project.
# shellcheck source=tests/shell.sh
. tests/shell.sh

report=build/audit/report.md
array=-DTAGHEAP_HEAP_BYTES=20000

set_up() {
    cp -r "$root"/{Makefile,mk,src,ports,docs,bench} .
    mkdir -p build/cortex build/proof
}

audit() { make -s audit "$@"; }
lacks() { ! grep -n -- "$2" "$1"; }

test_one_build_has_no_conditional_and_no_function_out_of_reach() {
    set_up
    exits 0 audit DROP_IN=tagheap_malloc.c OPTIONS=$array
    lacks build/audit/tagheap_malloc.c '^#if\|take_piece\|debug_alloc\|option_\(debug\|sbrk\|newlib\)\|follows_policy\|first_fit(\|listed_below'
    [ "$(wc -l <build/audit/tagheap_malloc.c)" -le 2300 ]
    has build/audit/tagheap_malloc.c 'void *malloc(size_t size)'
    has build/audit/tagheap_malloc.c '/* Trusted'
    has $report "$(sha256sum <"$root/build/dist/tagheap_malloc.c" | cut -c1-64)"
    has $report 'yes, in plain use'
    has $report 'Time: no bound'
}

test_it_follows_the_users_own_flags() {
    set_up
    for flags in '-O0 --specs=nano.specs' '-O2 -flto --specs=picolibc.specs'; do
        exits 0 audit DROP_IN=tagheap_malloc.c OPTIONS=-DTAGHEAP_WIPE \
            CFLAGS="-mcpu=cortex-m0 -mthumb -Wall -Wextra -Werror $flags"
        has build/audit/tagheap_malloc.c 'INLINE void wipe_free_block('
        lacks build/audit/tagheap_malloc.c 'lay_out_block.*{'
    done
}

test_each_guarantee_and_cost_follows_the_options() {
    set_up
    exits 0 audit DROP_IN=tagheap_malloc.c OPTIONS="$array -DTAGHEAP_ONLY_POLICY=TAGHEAP_BOUNDED_FIT"
    has $report 'Time: at most'
    exits 0 audit DROP_IN=heap_tagheap.c \
        OPTIONS="-I$root/tests/freertos -DSTAND_IN_IS_SILENT -DconfigTOTAL_HEAP_SIZE=8192 -DTAGHEAP_DEBUG"
    has $report 'no: it is a debug build'
    lacks $report 'yes, in plain use'
}

test_only_a_proof_of_this_text_and_configuration_counts() {
    set_up
    find src ports mk -type f -exec sha256sum {} + | tee build/proof/x86_64-16.passed >sums
    exits 0 audit DROP_IN=tagheap_malloc.c
    has $report 'has not passed'
    cp sums build/proof/x86_32-8.passed
    exits 0 audit DROP_IN=tagheap_malloc.c
    has $report 'has passed on this very text'
    sed -i 's/stack_margin = 512/stack_margin = 256/' ports/heap/sbrk.h
    exits 0 audit DROP_IN=tagheap_malloc.c
    has $report 'has not passed'
}

test_other_machine_code_is_refused() {
    set_up
    sed -i 's/page_bytes = 4096/page_bytes = __LINE__/' ports/api/memalign.h
    exits 2 audit DROP_IN=tagheap_malloc.c
    has err 'not compile to the same machine code'
    [ ! -e build/audit ]
}

test_a_build_that_cannot_be_made_is_told_why() {
    set_up
    exits 2 audit
    has err 'DROP_IN must be tagheap_malloc.c or heap_tagheap.c'
    exits 2 audit DROP_IN=tagheap_malloc.c OPTIONS=-DTAGHEAP_HEAP_BYTES=10
    has err 'TAGHEAP_HEAP_BYTES is too small'
    exits 2 audit DROP_IN=heap_tagheap.c
    has err 'FreeRTOS.h'
    # shellcheck disable=SC2016
    exits 2 audit DROP_IN=tagheap_malloc.c OPTIONS='$(shell touch ran) `touch ran`'
    [ ! -e ran ]
}

run_tests
