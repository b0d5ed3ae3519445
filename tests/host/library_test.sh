#!/bin/bash
# The library as users compile it: other optimisers, AddressSanitizer, C++, and the examples.
# shellcheck source=tests/shell.sh
. tests/shell.sh

link=(-I"$root/src" "$root/build/libtagheap.a")

test_typed_data_survives_link_time_optimisation() {
    local sources=(-I"$root/src" "$root/tests/programs/typed_data.c" "$root/src/tagheap.c")
    gcc -O0 "${sources[@]}" -o plain
    ./plain >expected
    [ "$(grep -c '^25159677 ok$' expected)" -eq 4 ]
    for compiler in gcc clang; do
        $compiler -O3 -flto -fstrict-aliasing "${sources[@]}" -o optimised
        ./optimised | cmp - expected
    done
}

test_counters_read_at_any_instruction_lie_between_before_and_after() {
    for level in -Os -O2; do
        gcc $level -I"$root/src" "$root/tests/programs/polled_counters.c" "$root/src/tagheap.c"
        exits 0 ./a.out
    done
}

test_the_small_build_replays_the_corpus() {
    gcc -Os -c "$root/src/tagheap.c" -o small.o
    clang -fsanitize=address,undefined "$root"/build/asan-16/{fuzz/harnesses/heap/repro.o,harness.a} small.o -o repro
    ./repro "$root"/corpus/{calls,damage,mistakes}/* --of-any-harness "$root"/corpus/bugs/* >/dev/null
}

test_a_one_policy_build_refuses_the_others_and_drops_their_code() {
    gcc -Os -c "$root/src/tagheap.c" -o all.o
    for policy in 0 1 2 3 4; do
        gcc -Os -DTAGHEAP_ONLY_POLICY=$policy -c "$root/src/tagheap.c" -o one.o
        [ "$(stat -c %s one.o)" -lt "$(stat -c %s all.o)" ]
        gcc -I"$root/src" "$root/tests/programs/accepted_policies.c" one.o
        [ "$(./a.out)" = $policy ]
    done
    exits 1 gcc -DTAGHEAP_ONLY_POLICY=5 -c "$root/src/tagheap.c"
    has err "no such policy"
}

test_the_bounded_build_agrees_with_the_model() {
    gcc -Os -DTAGHEAP_ONLY_POLICY=TAGHEAP_BOUNDED_FIT -c "$root/src/tagheap.c" -o one.o
    clang -fsanitize=address,undefined "$root"/build/asan-16/{fuzz/harnesses/heap/repro.o,harness.a} one.o -o repro
    local input inputs=()
    for input in "$root"/corpus/{calls,damage,mistakes}/*; do
        read -r flags _ size _ < <(od -An -tu1 -N4 "$input")
        # Version 1 and bounded fit, in a region that is not there to be refused.
        [ $((flags & 0xE7)) -ne $((0x24)) ] || [ "${size:-0}" -lt 16 ] || inputs+=("$input")
    done
    ./repro "${inputs[@]}" >/dev/null
}

test_mistakes_do_not_reach_live_data() {
    exits 0 "$root/build/bench/campaign-8" 500
}

test_asan_is_silent_on_a_correct_program_at_every_level() {
    for build in {gcc,clang}\ {-O0,-Og,-O1,-O2,-O3,-Os,"-O3 -flto","-Os -flto"}; do
        $build -fsanitize=address -I"$root/src" "$root/tests/programs/misuse.c" "$root/src/tagheap.c"
        exits 0 ./a.out || { echo "with $build" && false; }
    done
}

test_a_new_heap_leaves_no_poison_of_the_old() {
    gcc -fsanitize=address -I"$root/src" "$root/tests/programs/replaced_heaps.c" "$root/src/tagheap.c"
    exits 0 ./a.out
}

test_the_header_is_c99_and_its_alignment_works_in_if() {
    cat >use.c <<END
#include "tagheap.h"
#if TAGHEAP_ALIGNMENT != 8 && TAGHEAP_ALIGNMENT != 16
#error
#endif
#if __STDC_VERSION__ > 199901L
_Static_assert(TAGHEAP_ALIGNMENT == (_Alignof(max_align_t) > 8 ? 16 : 8), "not the platform's own");
#endif
END
    for compiler in gcc clang "clang --target="{armv7m-none-eabi,riscv32,aarch64-linux,powerpc-linux}; do
        for standard in c99 c11; do
            $compiler -std=$standard -pedantic-errors -Wall -Wundef -Werror -ffreestanding \
                -I"$root/src" -c use.c
        done
    done
    exits 1 gcc -DTAGHEAP_ALIGNMENT=4 -I"$root/src" -c use.c
    has err "must be 8 or 16"
}

test_a_caller_of_another_alignment_does_not_link() {
    for options in -O0 "-Os -flto -ffunction-sections -Wl,--gc-sections"; do
        read -ra flags <<<"$options"
        gcc "${flags[@]}" -DTAGHEAP_ALIGNMENT=8 -c "$root/src/tagheap.c"
        exits 1 gcc "${flags[@]}" -DTAGHEAP_ALIGNMENT=16 -I"$root/src" \
            "$root/tests/programs/typed_data.c" tagheap.o
        has err "tagheap_init_for_alignment_16"
    done
}

test_init_keeps_its_plain_symbol_for_other_languages() {
    nm "$root/build/libtagheap.a" >symbols
    grep -q 'T tagheap_init$' symbols
    grep -q 'T tagheap_init_growable$' symbols
}

test_asan_sees_inside_the_heap() {
    gather sed -n 's/^ *touch_if("\([a-z-]*\)".*/\1/p' "$root/tests/programs/misuse.c"
    for build in "gcc -DTAGHEAP_ALIGNMENT=8" "clang -O1"; do
        $build -fsanitize=address -I"$root/src" "$root/tests/programs/misuse.c" \
            "$root/src/tagheap.c" -o misuse
        exits 0 ./misuse
        [ "$(grep -c '^ok$' out)" -eq 5 ]
        for misuse in "${cases[@]}"; do
            ASAN_OPTIONS=symbolize=0 exits 1 ./misuse "$misuse"
            has err "AddressSanitizer: use-after-poison"
        done
    done
}

test_other_builds_carry_no_sanitizer_hooks() {
    nm -u "$root/build/libtagheap.a" >imports
    has imports memcpy
    exits 1 grep -i asan imports
}

test_the_header_works_from_cpp() {
    g++ -std=c++11 -Wall -Wextra -pedantic -Werror "$root/tests/programs/from_cpp.cpp" "${link[@]}"
    ./a.out
}

test_the_readme_example() {
    awk 'on && /^```$/ {exit} on; /^```c$/ {on = 1}' "$root/README.md" >example.c
    gcc -Wall -Wextra -Werror example.c "${link[@]}"
    exits 0 ./a.out
    has out "already freed"
}

test_the_readme_shows_the_real_contract() {
    gather sed -n '/^\/\*@/,/\*\/$/p' "$root/README.md"
    for line in "${cases[@]}"; do
        has "$root/src/calls/free.h" "$line"
    done
}

test_the_locked_example() {
    gcc "$root/examples/locked.c" "${link[@]}" -pthread
    exits 0 ./a.out
    has out "0 blocks live; ok"
}

test_the_lua_example() {
    read -ra lua < <(pkg-config --cflags --libs lua5.4)
    gcc "$root/examples/lua_in_a_region.c" "${link[@]}" "${lua[@]}"
    exits 0 ./a.out
    has out "500 squares, the last 250000"
    has out "not enough memory"
    has out "0 blocks live; ok"
}

test_a_debug_build_reports_every_ordinary_mistake_and_nothing_else() {
    exits 0 "$root/build/bench/catches-debug" debug 100
}

run_tests
