#!/bin/bash
# Installs whichever of the Debian packages below are missing.
set -euo pipefail

packages=(
    gcc g++ libc6-dev clang libclang-rt-dev llvm                     # building and fuzzing
    frama-c-base why3 z3 cvc5                                        # proofs
    clang-format clang-tidy shellcheck cppcheck                      # lint
    cmake pkg-config git sqlite3 python3 liblua5.4-dev               # what the tests run
    ltrace gdb-multiarch                                             # logs and dumps
    libmimalloc2.0 libjemalloc2 valgrind libunicorn-dev              # benchmarks
    gcc-arm-none-eabi gcc-arm-linux-gnueabihf libc6-dev-armhf-cross  # other processors
    gcc-powerpc-linux-gnu libc6-dev-powerpc-cross qemu-user gcc-riscv64-unknown-elf
    qemu-system-arm qemu-system-misc libnewlib-arm-none-eabi         # emulated boards
    picolibc-arm-none-eabi picolibc-riscv64-unknown-elf
)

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
