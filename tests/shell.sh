# shellcheck shell=bash
# Sourced by the *_test.sh scripts. Each test_* function runs in an empty directory of its own, and
# fails at its first failing command.

root=$PWD
export root LC_ALL=C
unset MAKEFLAGS MAKELEVEL

# exits STATUS COMMAND...  leaves the command's output in the files out and err
exits() {
    local status=0
    ("${@:2}" >out 2>err) 2>/dev/null || status=$?
    [ "$status" -eq "$1" ] || {
        echo "exit status $status, not $1: ${*:2}"
        head -n 20 out err
        return 1
    }
}

# has FILE TEXT
has() {
    grep -qF -- "$2" "$1" || {
        echo "no '$2' in:"
        head -n 20 "$1"
        return 1
    }
}

# gather COMMAND...  sets the array `cases` to the lines that it prints, and fails if there is none
gather() {
    mapfile -t cases < <("$@" || true)
    [ ${#cases[@]} -ne 0 ] || {
        echo "no case was found by: $*"
        return 1
    }
}

tagheap() { "$root/build/asan-16/tagheap" "$@"; }

# json EXPRESSION  asserts it of the last output, as `d`
json() { python3 -S -c "import json; d = json.load(open('out')); assert ($1), d"; }

run_tests() {
    local name scratch
    for name in $(compgen -A function test_); do
        scratch=$(mktemp -d)
        (
            set -eE -o pipefail
            trap 'echo "$name: line $LINENO: $BASH_COMMAND"' ERR
            cd "$scratch"
            "$name"
        )
        # Testing the subshell directly would turn off set -e inside it.
        # shellcheck disable=SC2181
        if [ $? -eq 0 ]; then echo "ok $name"; else echo "FAIL $name"; fi
        rm -rf "$scratch"
    done
}
