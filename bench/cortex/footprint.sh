#!/bin/bash
# Builds the whole library for microcontrollers, prints its code, stack and imports, and fails if a
# debug build would not fit one.
set -euo pipefail

mk/need.sh python3 arm-none-eabi-gcc riscv64-unknown-elf-gcc
out=build/cortex
mkdir -p $out

die() {
    echo "$*" >&2
    exit 1
}

# measure NAME LEVEL TOOLCHAIN FLAG...
measure() {
    local object=$out/$1$2.o code data bss stack imports
    "$3-gcc" "${@:4}" "$2" -std=c11 -ffreestanding -fcallgraph-info=su -Wall -Wextra -Wconversion \
        -Werror -c src/tagheap.c -o "$object"
    read -r code data bss _ < <("$3-size" "$object" | tail -n 1)
    stack=$(python3 mk/dist/stack.py "${object%.o}.ci")
    imports=$("$3-nm" -u "$object" | awk '{print $2}')
    printf '%-14s %6d %6d  %s\n' "$1 $2" "$code" "$stack" "$(xargs <<<"$imports")"

    # Names with two underscores are the compiler's own helpers.
    if grep -vE '^(memcpy|memset|__.*)$' <<<"$imports" || [ $((data + bss)) -ne 0 ]; then
        die "The library may import only memcpy and memset, and may have no global state."
    fi
    if [[ $1 == cortex-* ]] && { [ "$code" -ge 20000 ] || [ "$stack" -ge 1000 ]; }; then
        die "That is over 20 KB of code or 1 KB of stack."
    fi
}

printf '%-14s %6s %6s  %s\n' "whole library" bytes stack imports
for level in -O0 -Os; do
    measure cortex-m4 $level arm-none-eabi -mcpu=cortex-m4 -mthumb
    measure cortex-m0 $level arm-none-eabi -mcpu=cortex-m0 -mthumb
    measure rv32imac $level riscv64-unknown-elf -march=rv32imac -mabi=ilp32
done
