#!/bin/bash
# Builds the library freestanding for Cortex-M, and prints the size of its code.
set -euo pipefail

tools/need.sh arm-none-eabi-gcc
out=build/cortex
mkdir -p $out

for cpu in cortex-m0 cortex-m4; do
    arm-none-eabi-gcc -mcpu=$cpu -mthumb -Os -std=c11 -ffreestanding -ffunction-sections \
        -fdata-sections -Wall -Wextra -Wconversion -Werror -c src/tagheap.c -o $out/$cpu.o
    arm-none-eabi-ld -r --gc-sections -u tagheap_init -u tagheap_alloc -u tagheap_free \
        $out/$cpu.o -o $out/$cpu-core.o
    read -r core _ < <(arm-none-eabi-size $out/$cpu-core.o | tail -n 1)
    read -r whole data bss _ < <(arm-none-eabi-size $out/$cpu.o | tail -n 1)
    imports=$(arm-none-eabi-nm -u $out/$cpu.o | awk '{print $2}')
    echo "$cpu -Os: init + alloc + free $core bytes, everything $whole; imports $(xargs <<<"$imports")"

    # Names with two underscores are the compiler's own helpers.
    if grep -vE '^(memcpy|memset|__.*)$' <<<"$imports" || [ $((data + bss)) -ne 0 ]; then
        echo "The library may import only memcpy and memset, and may have no global state." >&2
        exit 1
    fi
done
