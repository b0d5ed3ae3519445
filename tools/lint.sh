#!/bin/bash
# The linters on all code, and both compilers' warnings on all but the tests. Arguments: C flags.
set -euo pipefail

tools/need.sh clang-format clang-tidy shellcheck gcc clang lua-headers unicorn-headers
read -ra lua_flags <<<"$(pkg-config --cflags lua5.4)"
flags=("$@" "${lua_flags[@]/#-I/-isystem}" -DENGINE_ALIGNMENT=8 -DHARNESS=CALLS_HARNESS)
mapfile -t sources < <(find src tools fuzz bench examples proofs/clients -name '*.c')
mapfile -t tests < <(find tests -name '*.c')
mapfile -t others < <(find src tools fuzz bench tests -name '*.h' -o -name '*.cpp')
mapfile -t scripts < <(find tools fuzz bench tests proofs -name '*.sh')

echo "clang-format"
clang-format --dry-run -Werror "${sources[@]}" "${tests[@]}" "${others[@]}" proofs/*.c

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

echo "clang-tidy"
printf '%s\n' "${sources[@]}" "${tests[@]}" |
    xargs -P "${JOBS:-2}" -I{} clang-tidy --quiet {} -- "${flags[@]}" 2> >(grep -v 'generated\.$' >&2)
echo "Lint is clean."
