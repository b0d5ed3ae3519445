#!/bin/bash
# The model under plain `frama-c -eva`, with only tagheap.h beside it.
# shellcheck source=tests/shell.sh
source tests/shell.sh
# shellcheck source=tests/eva/callers.sh
source tests/eva/callers.sh

set_up() {
    cp "$root"/build/dist/{tagheap_eva.c,tagheap.h} "$root"/tests/eva/*.c .
}

# plain_lines FUNCTION FLAG
plain_lines() {
    exits 0 frama-c -eva -main "$1" -cpp-extra-args="-I. $2" callers.c tagheap_eva.c
    has out "ANALYSIS SUMMARY"
    sed -n 's/^\[eva:alarm\] \([^:]*:[0-9]*\):.*/\1/p' out
}

test_plain_eva_alarms_on_the_wrong_lines_alone() {
    set_up
    judge_callers plain_lines "$(callers | grep -v '_apart$')"
}

# record FLAG...  runs the library
record() {
    gcc -I. -I"$root/tests/eva" "$@" same_run.c "$root/src/tagheap.c" -o same_run
    ./same_run >results
}

# follow FLAG...  runs the model, in search of the same results
follow() {
    exits 0 frama-c -eva -eva-slevel 20000 -eva-split-return full -eva-mlevel 8 -eva-no-results \
        -cpp-extra-args="-I. -I'$root/tests/eva' '-D_Alignas(x)=' $*" same_run.c tagheap_eva.c
    has out "ANALYSIS SUMMARY"
}

test_the_model_allows_all_that_the_library_does() {
    set_up
    for flags in {-DTAGHEAP_ALIGNMENT=8,-DTAGHEAP_ALIGNMENT=16}" "{-D,-U}USES_SLACK; do
        read -ra flags <<<"$flags"
        record "${flags[@]}"
        follow "${flags[@]}"
        has out Frama_C_show_each_end
        has out "  0 alarms generated"
    done
}

test_a_model_that_allows_less_is_noticed() {
    set_up
    record -DTAGHEAP_ALIGNMENT=8
    for change in 's/units++;/(void)0;/' 's/(size == 0 && old == NULL)/size == 0/' \
        's/either ? TAGHEAP_OUTSIDE : //' 's/if (stays && block/if (ptr != NULL \&\& block/'; do
        sed "$change" "$root/build/dist/tagheap_eva.c" >tagheap_eva.c
        follow -DTAGHEAP_ALIGNMENT=8
        [ "$(grep -c Frama_C_show_each_end out)" -eq 0 ] || { echo "missed: $change" && false; }
    done
}

test_frama_c_reads_the_shipped_library_with_no_option() {
    make -s -C "$root" build/dist/tagheap.c
    exits 0 frama-c "$root/build/dist/tagheap.c"
}

test_the_model_has_every_function() {
    set_up
    sed -n 's/^[a-z].*[ *]\(tagheap_[a-z_]*\)(.*/\1/p' tagheap.h >names
    [ "$(wc -l <names)" -ge 18 ]
    while read -r name; do
        grep -qE "^[a-z].*[ *(]$name\)?\(" tagheap_eva.c || { echo "no $name" && false; }
        has same_run.c "$name"
    done <names
}

run_tests
