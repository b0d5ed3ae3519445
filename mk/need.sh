#!/bin/sh
# Fails, naming each of the given tools that is not installed.

is_installed() {
    case $1 in
    # Versions of clang keep it in different folders, so this asks the one thing that matters.
    clang-runtime) echo 'int LLVMFuzzerTestOneInput;' | clang -fsanitize=fuzzer,address -x c - -o /dev/null ;;
    unicorn-headers) pkg-config --exists unicorn ;;
    firmware-libraries)
        echo '#include <malloc.h>' | arm-none-eabi-gcc --specs=nano.specs -E - &&
            arm-none-eabi-gcc --specs=picolibc.specs -E - </dev/null &&
            riscv64-unknown-elf-gcc --specs=picolibc.specs -E - </dev/null
        ;;
    lua-headers) pkg-config --exists lua5.4 ;;
    *) command -v "$1" ;;
    esac >/dev/null 2>&1
}

missing=
for tool; do
    case $tool in
    provers) "$0" python3 gcc && python3 proofs/runner/provers.py || exit ;;
    *) is_installed "$tool" || missing="$missing $tool" ;;
    esac
done
[ -z "$missing" ] && exit 0
echo "This target needs:$missing. Put 'deps' before it, as in 'make deps check', to install that." >&2
exit 1
