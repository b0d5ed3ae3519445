#!/bin/bash
# The linters on all code, and both compilers' warnings on all but the tests. Arguments: C flags.
set -euo pipefail

mk/need.sh clang-format clang-tidy shellcheck gcc clang lua-headers unicorn-headers firmware-libraries \
    frama-c flake8 mypy
read -ra lua_flags <<<"$(pkg-config --cflags lua5.4)"
flags=("$@" "${lua_flags[@]/#-I/-isystem}" -DENGINE_ALIGNMENT=8 -DHARNESS=CALLS_HARNESS
    -Itests/freertos -DconfigTOTAL_HEAP_SIZE=2048 -DBUG=0)
# Eva's model needs one of Frama-C's headers.
model=tools/eva/tagheap_eva.c
model_flags=(-Isrc -idirafter "$(frama-c -print-share-path)/libc" -D__FC_MACHDEP_GCC_X86_64)
# These need a C library for firmware, or its stand-in.
libc_ports=(ports/tagheap_{libc,malloc}.c)
on_device=("${libc_ports[@]}" tests/firmware/{rules,growth,cut_in,stack,options,early,sbrk_styles,wrapped,questions,no_libc}.c
    tests/freertos/kernel.c)
on_stand_in=(fuzz/harnesses/ports/*.c fuzz/harnesses/standalone/{malloc,kernel,names}*.c)
options=(-DTAGHEAP_{BANKS,WIPE,FREERTOS_MALLOC})
on_host() {
    find "$@" -name '*.c' | grep -vxFf <(printf '%s\n' "${on_device[@]}" "${on_stand_in[@]}" $model)
}
mapfile -t sources < <(on_host src ports tools fuzz bench examples proofs/clients)
mapfile -t tests < <(on_host tests)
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
    device=(--target=armv7m-none-eabi -isystem "$library" -Isrc -Iports -Itests/freertos -DON_TAGHEAP
        -DCASE=abort)
    clang "${device[@]}" -Wall -Wextra -Wconversion -Werror -fsyntax-only "${libc_ports[@]}"
    tidy "${on_device[@]}" -- "${device[@]}"
    tidy tests/firmware/options.c -- "${device[@]}" "${options[@]}" -DTAGHEAP_DEBUG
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
