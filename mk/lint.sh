#!/bin/bash
# The linters on all code, and both compilers' warnings on all but the tests. Arguments: C flags.
set -euo pipefail

mk/need.sh clang-format clang-tidy shellcheck gcc clang lua-headers unicorn-headers firmware-libraries \
    frama-c flake8 mypy
# shellcheck source=mk/sources.sh
. mk/sources.sh
# Eva's model needs one of Frama-C's headers.
model_flags=(-Isrc -idirafter "$(frama-c -print-share-path)/libc" -D__FC_MACHDEP_GCC_X86_64)
mapfile -t all < <(find src ports tools fuzz bench examples tests proofs -name '*.[ch]' -o -name '*.cpp')
mapfile -t scripts < <(find mk fuzz bench tests proofs tools .clusterfuzzlite -name '*.sh')

tidy() {
    clang-tidy --quiet "$@" 2> >(grep -v 'generated\.$' >&2)
}

echo "clang-format"
clang-format --dry-run -Werror "${all[@]}"

echo "shellcheck"
shellcheck -x .ci/run "${scripts[@]}"

echo "flake8 and mypy"
flake8 proofs fuzz tests mk tools
for folder in proofs/runner fuzz/scripts mk/dist tools/eva; do
    mypy --strict --no-error-summary --cache-dir=build/mypy "$folder"
done
# GDB's own module has no types here.
mypy --strict --no-error-summary --cache-dir=build/mypy --ignore-missing-imports --allow-subclassing-any \
    --no-warn-return-any tools/gdb

for compiler in gcc clang; do
    echo "$compiler"
    strict=("$compiler" -Wall -Wextra -Wconversion -Werror -O2 -S -o /dev/null)
    for alignment in 8 16; do
        "${strict[@]}" -std=c11 -pedantic -ffreestanding -DTAGHEAP_ALIGNMENT=$alignment src/tagheap.c
    done
    printf '%s\n' "${sources[@]}" | xargs -n1 -P "${JOBS:-2}" "${strict[@]}" "${flags[@]}"
    printf '%s\n' "${on_stand_in[@]}" | xargs -n1 "${strict[@]}" "${flags[@]}" -Itests/newlib
    "${strict[@]}" "${model_flags[@]}" $model
    # Each header of the ports compiles alone, in each kind of port.
    for kind in -UTAGHEAP_EMBEDDED -DTAGHEAP_EMBEDDED -DTAGHEAP_FOR_FREERTOS; do
        printf '%s\n' ports/*.h ports/*/*.h |
            xargs -n1 -P "${JOBS:-2}" "${strict[@]}" "${flags[@]}" $kind -x c /dev/null \
            -Wno-unused-function -Wno-unused-const-variable -include
    done
    for debug in -DTAGHEAP_DEBUG -UTAGHEAP_DEBUG; do
        printf '%s\n' fuzz/harnesses/ports/*.c |
            xargs -n1 -P "${JOBS:-2}" "${strict[@]}" "${flags[@]}" -Itests/newlib "${options[@]}" $debug
    done
done

echo "for the device"
for library in /usr/lib/picolibc/arm-none-eabi/include /usr/include/newlib; do
    target=("${device[@]}" -isystem "$library")
    clang "${target[@]}" -Wall -Wextra -Wconversion -Werror -fsyntax-only "${libc_ports[@]}"
    tidy "${on_device[@]}" -- "${target[@]}"
    tidy tests/firmware/options.c -- "${target[@]}" "${options[@]}" -DTAGHEAP_DEBUG
done
for specs in picolibc nano; do
    for port in "${libc_ports[@]}"; do
        arm-none-eabi-gcc --specs=$specs.specs -Isrc -Wall -Wextra -Wconversion -Werror -O2 -S -o /dev/null \
            "$port"
    done
done

echo "MISRA"
mk/misra.sh

echo "clang-tidy"
tidy $model -- "${model_flags[@]}"
tidy "${on_stand_in[@]}" -- "${flags[@]}" -Itests/newlib
tidy fuzz/harnesses/ports/*.c -- "${flags[@]}" -Itests/newlib "${options[@]}" -DTAGHEAP_DEBUG
printf '%s\n' "${sources[@]}" "${tests[@]}" |
    xargs -P "${JOBS:-2}" -I{} clang-tidy --quiet {} -- "${flags[@]}" 2> >(grep -v 'generated\.$' >&2)
echo "Lint is clean."
