#!/bin/bash
# Each way of installing, tried outside the checkout.
# shellcheck source=tests/shell.sh
. tests/shell.sh

test_install_and_pkg_config() {
    make -s -C "$root" install DESTDIR="$PWD/stage" PREFIX=/opt/th >/dev/null
    local prefix=$PWD/stage/opt/th
    read -ra flags < <(PKG_CONFIG_SYSROOT_DIR=$PWD/stage PKG_CONFIG_PATH=$prefix/lib/pkgconfig \
        pkg-config --cflags --libs tagheap)
    g++ "$root/tests/programs/from_cpp.cpp" "${flags[@]}"
    ./a.out
    LD_PRELOAD=$prefix/lib/libtagheap-preload.so TAGHEAP_TRACE=ls ls >/dev/null
    exits 0 "$prefix/bin/tagheap" size ls.*.rep
    has "$prefix/share/man/man1/tagheap.1" "EXIT STATUS"
}

test_the_two_files_compile_to_the_same_code() {
    make -s -C "$root" dist >/dev/null
    cp "$root"/build/dist/tagheap.[ch] .
    gcc -Os -S tagheap.c -o joined.s
    gcc -Os -S "$root/src/tagheap.c" -o parts.s
    cmp joined.s parts.s
}

test_the_two_files_leave_only_prefixed_macros() {
    make -s -C "$root" dist >/dev/null
    printf '#include <%s.h>\n' stdbool stddef stdint | gcc -dM -E - | sort >standard
    gcc -dM -E "$root/build/dist/tagheap.c" | sort | comm -23 - standard >left
    has left TAGHEAP_VERSION
    exits 1 grep -v '^#define TAGHEAP_' left
}

test_an_installed_library_tells_its_alignment_and_refuses_another() {
    mkdir tree
    cp -r "$root"/{Makefile,mk,src,ports,tools,docs} tree
    make -s -C tree install CFLAGS="-O0 -D TAGHEAP_ALIGNMENT=8" PREFIX="$PWD/th" >/dev/null
    read -ra flags < <(PKG_CONFIG_PATH=th/lib/pkgconfig pkg-config --cflags --libs tagheap)
    gcc "$root/tests/programs/typed_data.c" "${flags[@]}"
    exits 1 gcc "$root/tests/programs/typed_data.c" -Ith/include th/lib/libtagheap.a
    has err "for_alignment_16"
}

test_cmake_takes_an_alignment_set_before_the_first_configure() {
    cat >CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.14)
project(app C)
set(TAGHEAP_ALIGNMENT 8)
add_subdirectory("$root" tagheap)
add_executable(app "$root/tests/programs/typed_data.c")
target_link_libraries(app tagheap::tagheap)
END
    exits 0 cmake -S . -B build
    exits 0 cmake --build build
    nm build/app >symbols
    has symbols tagheap_init_for_alignment_8
}

test_find_package_after_either_install_gives_the_library_and_the_ports() {
    make -s -C "$root" install PREFIX="$PWD/by make" >/dev/null
    exits 0 cmake -S "$root" -B library -DTAGHEAP_ALIGNMENT=8 -DTAGHEAP_ONLY_POLICY=TAGHEAP_BEST_FIT
    exits 0 cmake --build library
    exits 0 cmake --install library --prefix "$PWD/by cmake"
    cat >CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.14)
project(app C)
find_package(tagheap 1.0 REQUIRED)
add_executable(app "$root/tests/freertos/heap.c")
target_include_directories(app PRIVATE "$root/tests/freertos")
target_compile_definitions(app PRIVATE configTOTAL_HEAP_SIZE=2048)
target_link_libraries(app tagheap::freertos)
add_executable(one-file "$root/tests/freertos/heap.c")
target_include_directories(one-file PRIVATE "$root/tests/freertos")
target_compile_definitions(one-file PRIVATE configTOTAL_HEAP_SIZE=2048)
target_link_libraries(one-file tagheap::heap)
END
    for way in make cmake; do
        exits 0 cmake -S . -B $way -DCMAKE_PREFIX_PATH="$PWD/by $way"
        exits 0 cmake --build $way
        exits 0 $way/app
        exits 0 $way/one-file
    done
}

test_cmake_builds_the_malloc_drop_in_for_a_device() {
    cat >CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.14)
project(app C)
add_subdirectory("$root" tagheap EXCLUDE_FROM_ALL)
add_library(app OBJECT)
target_include_directories(app PRIVATE "$root/tests/newlib")
target_compile_definitions(app PRIVATE __NEWLIB__)
target_link_libraries(app PRIVATE tagheap::malloc)
END
    exits 0 cmake -S . -B build
    exits 0 cmake --build build
    find build -name 'tagheap_malloc.c.o' -exec nm {} + >symbols
    has symbols "T _malloc_r"
}

test_the_tarball_builds_with_make_and_with_fetchcontent() {
    make -s -C "$root" dist >/dev/null
    tar -xzf "$root/build/dist/$("$root/build/tagheap" --version | tr ' ' -).tar.gz"
    mv tagheap-* source
    make -s -C source CFLAGS=-O0
    exits 0 source/build/tagheap replay source/bench/traces/lua.rep

    export HOME=$PWD GIT_CONFIG_NOSYSTEM=1
    git -C source init -q -b main
    git -C source add .
    git -C source -c user.name=test -c user.email=test@example.com commit -qm release
    mkdir app
    cat >app/CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.14)
project(app C)
include(FetchContent)
FetchContent_Declare(tagheap GIT_REPOSITORY file://$PWD/source GIT_TAG main)
FetchContent_MakeAvailable(tagheap)
add_executable(app $PWD/source/tests/programs/typed_data.c)
target_link_libraries(app tagheap::tagheap)
END
    exits 0 cmake -S app -B app/build -DTAGHEAP_ALIGNMENT=8
    exits 0 cmake --build app/build
    exits 0 app/build/app
    has out " ok"
}

test_the_readmes_recording_recipe_runs_twice_in_a_path_with_a_space() {
    mkdir -p "my tree/build"
    cp "$root"/build/{tagheap,libtagheap-preload.so} "my tree/build"
    cp -r "$root/bench" "my tree"
    awk '/^```/ {on = 0} /^rm -f build.app/ {on = 1} on' "$root/README.md" >recipe
    cd "my tree"
    for _ in first second; do
        exits 0 sh -e ../recipe
        has out "safe size"
    done
}

test_the_shipped_files_have_no_proof_text_and_mark_what_is_trusted() {
    cat "$root"/build/dist/{tagheap,tagheap_malloc,heap_tagheap}.c >shipped
    exits 1 grep -E '/[*/][@%]|#ifndef TAGHEAP_(REGION|BLOCKS|CALLS|HEAP|API|DEBUG)_.*H$' shipped
    gather sed -n 's/^\([a-z_]*\) .*\(src\/region\|ports\/\(api\|base\|heap\/[cs][ab]\|debug\)\).*/\1/p' "$root/proofs/trusted.txt"
    for name in "${cases[@]}" lock_once_started unlock_once_started tagheap_{libc,freertos}_fault; do
        awk -v RS= -v name="$name" '$0 ~ "[ *]" name "\\([^;{]*\\) \\{"' shipped >definition
        has definition Trusted
    done
}

test_asan_reports_the_programs_faults_and_none_of_a_drop_ins_own() {
    for option in TAGHEAP_WIPE configHEAP_CLEAR_MEMORY_ON_FREE=1 TAGHEAP_DEBUG configHEAP_CLEAR_MEMORY_ON_FREE=0; do
        gcc -fsanitize=address -I"$root"/{build/dist,tests/freertos} -DSTAND_IN_IS_SILENT -D$option \
            -DconfigTOTAL_HEAP_SIZE=8192 "$root"/{tests/freertos/under_asan.c,build/dist/heap_tagheap.c}
        exits 0 ./a.out
    done
    exits 1 ./a.out after-free
    has err use-after-poison
}

test_no_drop_in_grows() {
    for file in tagheap_malloc.c heap_tagheap.c; do
        [ "$(wc -l <"$root/build/dist/$file")" -le 4200 ]
    done
}

run_tests
