#!/bin/bash
# deps.sh [--list] [GOAL...]  installs the missing Debian packages that those goals need, or all.
# If the goals need the provers, and the PATH does not have the pinned ones, it unpacks those.
set -euo pipefail

building=(gcc libc6-dev python3)
fuzzing=(clang libclang-rt-dev llvm python3)
proving=(python3 provers) # which is no package
unpacking=(mmdebstrap debian-archive-keyring)
testing=(g++ cmake pkg-config git sqlite3 python3 liblua5.4-dev cppcheck valgrind ltrace)
bare_metal=(gcc-arm-none-eabi gcc-riscv64-unknown-elf)
c_libraries=(libnewlib-arm-none-eabi picolibc-arm-none-eabi picolibc-riscv64-unknown-elf)
boards=(qemu-system-arm qemu-system-misc gdb-multiarch)
other_hosts=(gcc-arm-linux-gnueabihf libc6-dev-armhf-cross gcc-powerpc-linux-gnu libc6-dev-powerpc-cross
    qemu-user)
counting=(gcc-arm-none-eabi pkg-config libunicorn-dev)
linting=(clang clang-format clang-tidy shellcheck cppcheck liblua5.4-dev flake8 mypy "${proving[@]}")
peers=(libmimalloc2.0 libjemalloc2 valgrind)

packages_for() {
    printf '%s\n' "${building[@]}"
    case $1 in
    check) printf '%s\n' "${fuzzing[@]}" "${testing[@]}" ;;
    fuzz | fuzzers | repro | minimize | corpus | coverage) printf '%s\n' "${fuzzing[@]}" ;;
    prove | smoke | gate | analyse | model) printf '%s\n' "${proving[@]}" ;;
    new-system) printf '%s\n' "${unpacking[@]}" ;;
    verify | mutants | walkthrough) printf '%s\n' "${fuzzing[@]}" "${proving[@]}" ;;
    cross) printf '%s\n' "${bare_metal[@]}" "${other_hosts[@]}" ;;
    assure) packages_for verify && packages_for cross && packages_for new-system ;;
    ports) printf '%s\n' "${bare_metal[@]}" "${c_libraries[@]}" "${boards[@]}" unifdef ;;
    audit) printf '%s\n' "${bare_metal[@]}" "${c_libraries[@]}" unifdef ;;
    bound) printf '%s\n' "${bare_metal[@]}" "${c_libraries[@]}" ;;
    instructions | compare) printf '%s\n' "${counting[@]}" "${bare_metal[@]}" "${c_libraries[@]}" ;;
    bench) printf '%s\n' "${counting[@]}" "${bare_metal[@]}" "${c_libraries[@]}" "${peers[@]}" ;;
    lint | compile_commands.json) printf '%s\n' "${linting[@]}" "${counting[@]}" "${bare_metal[@]}" "${c_libraries[@]}" ;;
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

install() {
    local package missing=() as_root=()
    for package; do
        dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' ||
            missing+=("$package")
    done
    [ ${#missing[@]} -ne 0 ] || return 0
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
}

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "This system has no apt. Use the Containerfile (see docs/systems.md), or install its"
    echo "equivalents of these. 'make prove' says which versions of the provers it needs."
    printf '  %s\n' "${packages[@]}"
    exit 0
fi

mapfile -t from_apt < <(printf '%s\n' "${packages[@]}" | grep -vx provers)
install "${from_apt[@]}"
if [[ " ${packages[*]} " == *" provers "* ]] && ! mk/need.sh provers 2>/dev/null; then
    install "${unpacking[@]}"
    mk/unpack-provers.sh
fi
echo "All that is needed is installed."
