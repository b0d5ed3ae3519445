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

# -Os leaves the shortcuts out, so it runs other code.
test_the_small_build_replays_the_corpus() {
    gcc -Os -c "$root/src/tagheap.c" -o small.o
    clang -fsanitize=address,undefined "$root"/build/asan-16/fuzz/*.o small.o -o repro
    ./repro "$root"/corpus/{calls,damage,bugs}/* >/dev/null
}

test_asan_sees_inside_the_heap() {
    local misuses
    misuses=$(grep -o 'touch_if("[a-z-]*' "$root/tests/programs/misuse.c" | cut -d'"' -f2)
    for build in "gcc -DTAGHEAP_ALIGNMENT=8" "clang -O1"; do
        $build -fsanitize=address -I"$root/src" "$root/tests/programs/misuse.c" \
            "$root/src/tagheap.c" -o misuse
        exits 0 ./misuse
        [ "$(grep -c '^ok$' out)" -eq 4 ]
        for misuse in $misuses; do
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
    awk '/^```$/ {on = 0} on; /^```c$/ {on = 1}' "$root/README.md" >example.c
    gcc -Wall -Wextra -Werror example.c "${link[@]}"
    exits 0 ./a.out
    has out "already freed"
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

run_tests
