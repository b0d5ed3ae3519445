#!/bin/bash
# deps.sh [--list] [GOAL...]  installs the missing Debian packages that those goals need, or all.
set -euo pipefail

building=(gcc libc6-dev)
fuzzing=(clang libclang-rt-dev llvm)
proving=(frama-c-base why3 z3 cvc5)
testing=(g++ cmake pkg-config git sqlite3 python3 liblua5.4-dev cppcheck valgrind ltrace)
bare_metal=(gcc-arm-none-eabi gcc-riscv64-unknown-elf)
c_libraries=(libnewlib-arm-none-eabi picolibc-arm-none-eabi picolibc-riscv64-unknown-elf)
boards=(qemu-system-arm qemu-system-misc gdb-multiarch)
other_hosts=(gcc-arm-linux-gnueabihf libc6-dev-armhf-cross gcc-powerpc-linux-gnu libc6-dev-powerpc-cross
    qemu-user)
counting=(gcc-arm-none-eabi pkg-config libunicorn-dev)
linting=(clang clang-format clang-tidy shellcheck cppcheck liblua5.4-dev frama-c-base)
peers=(libmimalloc2.0 libjemalloc2 valgrind)

packages_for() {
    printf '%s\n' "${building[@]}"
    case $1 in
    check) printf '%s\n' "${fuzzing[@]}" "${testing[@]}" ;;
    fuzz | fuzzers | repro | minimize | corpus | coverage) printf '%s\n' "${fuzzing[@]}" ;;
    prove | smoke | gate) printf '%s\n' "${proving[@]}" ;;
    analyse | model) echo frama-c-base ;;
    verify | mutants) printf '%s\n' "${fuzzing[@]}" "${proving[@]}" ;;
    cross) printf '%s\n' "${bare_metal[@]}" "${other_hosts[@]}" ;;
    assure) packages_for verify && packages_for cross ;;
    ports) printf '%s\n' "${bare_metal[@]}" "${c_libraries[@]}" "${boards[@]}" ;;
    bound) printf '%s\n' "${bare_metal[@]}" "${c_libraries[@]}" ;;
    instructions) printf '%s\n' "${counting[@]}" "${bare_metal[@]}" "${c_libraries[@]}" ;;
    bench) printf '%s\n' "${counting[@]}" "${bare_metal[@]}" "${c_libraries[@]}" "${peers[@]}" ;;
    lint) printf '%s\n' "${linting[@]}" "${counting[@]}" "${bare_metal[@]}" "${c_libraries[@]}" ;;
    esac
}

list=
[ "${1:-}" != --list ] || { list=yes && shift; }
[ $# -ne 0 ] || set -- check assure ports bench lint
packages=()
while read -r package; do
    packages+=("$package")
done < <(for goal; do packages_for "$goal"; done | sort -u)

if [ -n "$list" ]; then
    printf '%s\n' "${packages[@]}"
    exit 0
fi

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian. Install your system's equivalents of these (Frama-C must be 25):"
    printf '  %s\n' "${packages[@]}"
    exit 0
fi

missing=()
for package in "${packages[@]}"; do
    dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' ||
        missing+=("$package")
done
if [ ${#missing[@]} -eq 0 ]; then
    echo "All packages are installed."
    exit 0
fi

as_root=()
if [ "$(id -u)" -ne 0 ]; then
    command -v sudo >/dev/null || {
        echo "There is no sudo. As root, run: apt-get install ${missing[*]}" >&2
        exit 1
    }
    as_root=(sudo)
fi
echo "Installing: ${missing[*]}"
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}"
