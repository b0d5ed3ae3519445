#!/bin/bash
# The linters on all code, and both compilers' warnings on all but the tests. Arguments: C flags.
set -euo pipefail

mk/need.sh clang-format clang-tidy shellcheck gcc clang lua-headers unicorn-headers firmware-libraries
read -ra lua_flags <<<"$(pkg-config --cflags lua5.4)"
flags=("$@" "${lua_flags[@]/#-I/-isystem}" -DENGINE_ALIGNMENT=8 -DHARNESS=CALLS_HARNESS
    -Itests/freertos -DconfigTOTAL_HEAP_SIZE=2048 -DBUG=0)
mapfile -t sources < <(find src ports tools fuzz bench examples proofs/clients -name '*.c' \
    ! -name tagheap_libc.c)
mapfile -t tests < <(find tests -name '*.c' ! -name rules.c)
on_device=(ports/tagheap_libc.c tests/firmware/rules.c)
mapfile -t others < <(find src ports tools fuzz bench tests -name '*.h' -o -name '*.cpp')
mapfile -t scripts < <(find mk fuzz bench tests proofs -name '*.sh')

echo "clang-format"
clang-format --dry-run -Werror "${sources[@]}" "${tests[@]}" "${others[@]}" "${on_device[@]}" \
    proofs/*.c

echo "shellcheck"
shellcheck -x .ci/run "${scripts[@]}"

for compiler in gcc clang; do
    echo "$compiler"
    strict=("$compiler" -Wall -Wextra -Wconversion -Werror -O2 -S -o /dev/null)
    for alignment in 8 16; do
        "${strict[@]}" -std=c11 -pedantic -ffreestanding -DTAGHEAP_ALIGNMENT=$alignment src/tagheap.c
    done
    printf '%s\n' "${sources[@]}" | xargs -n1 -P "${JOBS:-2}" "${strict[@]}" "${flags[@]}"
done

echo "for the device"
for library in /usr/lib/picolibc/arm-none-eabi/include /usr/include/newlib; do
    device=(--target=armv7m-none-eabi -isystem "$library" -Isrc -DON_TAGHEAP)
    clang "${device[@]}" -Wall -Wextra -Wconversion -Werror -fsyntax-only ports/tagheap_libc.c
    clang-tidy --quiet "${on_device[@]}" -- "${device[@]}" 2> >(grep -v 'generated\.$' >&2)
done
for specs in picolibc nano; do
    arm-none-eabi-gcc --specs=$specs.specs -Isrc -Wall -Wextra -Wconversion -Werror -O2 -S -o /dev/null \
        ports/tagheap_libc.c
done

echo "MISRA"
mk/misra.sh

echo "clang-tidy"
printf '%s\n' "${sources[@]}" "${tests[@]}" |
    xargs -P "${JOBS:-2}" -I{} clang-tidy --quiet {} -- "${flags[@]}" 2> >(grep -v 'generated\.$' >&2)
echo "Lint is clean."
