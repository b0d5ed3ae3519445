# shellcheck shell=bash
# Sourced by the tests that build firmware and run it under QEMU. The ports are taken from
# build/dist, as users take them.

dist=${root:?}/build/dist

# use_board CPU LIBRARY LEVEL  sets cc, libraries and qemu
use_board() {
    local flash=0 ram=0x20000000 ram_size=0x20000
    case $1 in
    m0) cc=(arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb) qemu=(qemu-system-arm -M microbit) ram_size=0x4000 ;;
    m3) cc=(arm-none-eabi-gcc -mcpu=cortex-m3 -mthumb) qemu=(qemu-system-arm -M mps2-an385) ;;
    rv32)
        cc=(riscv64-unknown-elf-gcc -march=rv32imac -mabi=ilp32 -misa-spec=2.2)
        qemu=(qemu-system-riscv32 -M virt -bios none) flash=0x80000000 ram=0x80200000
        ;;
    esac
    qemu+=(-display none -monitor none -serial none -nic none -semihosting-config "enable=on,target=native")
    cc+=("$3" -g -I"$dist")
    libraries=("-Wl,--gc-sections,--defsym=__ram_size=$ram_size")
    if [ "$2" = picolibc ]; then
        cc+=(--specs=picolibc.specs)
        libraries+=(--oslib=semihost --crt0=semihost
            "-Wl,--defsym=__flash=$flash,--defsym=__flash_size=0x40000,--defsym=__ram=$ram")
    else
        [ "$2" = newlib ] || cc+=(--specs=nano.specs)
        libraries+=(--specs=rdimon.specs -nostartfiles -T "$root/examples/firmware/newlib.ld"
            "$root/examples/firmware/newlib_start.c")
    fi
}

# link_firmware SOURCE-OR-OPTION...  leaves firmware.elf and firmware.map
link_firmware() {
    "${cc[@]}" "$@" "${libraries[@]}" -Wl,-Map=firmware.map -o firmware.elf
}

# Whether the linker has taken a function of the malloc family from the C library. This goes by the
# symbol that an object was taken for, since each version gives its objects other names.
has_the_librarys_malloc() {
    awk '/^[^ ]/ {from_libc = /lib[cg](_nano)?\.a\(/}
        from_libc && / \(_?((m|c|re|p?v|aligned_)alloc|c?free|(posix_)?memalign|mall(info|opt|oc_[a-z_]*))(_r)?\)$/ {found = 1}
        END {exit !found}' firmware.map
}

# picolibc prints to QEMU's standard error, where QEMU also notes that the board has no network.
run_firmware() {
    timeout 60 "${qemu[@]}" -kernel firmware.elf 2>&1 </dev/null | sed '/has no peer$/d'
}

# under_gdb GDB-OPTION...  runs firmware.elf under GDB with the shipped script, and leaves gdb.log
under_gdb() {
    timeout 60 gdb-multiarch -nx -batch -ex "target remote | ${qemu[*]} -kernel firmware.elf -S -gdb stdio" \
        -x "$dist/tagheap_gdb.py" "$@" -ex kill firmware.elf >gdb.log 2>&1 || true
}
