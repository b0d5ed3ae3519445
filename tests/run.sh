#!/bin/bash
# With no arguments, runs the unit tests and each *_test.sh in tests/host. With the name of another
# folder in tests/, runs those there. With EMULATOR:DIRECTORY pairs, runs the unit tests and the
# corpus that were built for other processors. Each test prints "ok NAME" or "FAIL NAME".
set -uo pipefail

logs=$(mktemp -d)
trap 'rm -rf "$logs"' EXIT

# A suite that dies, or runs nothing, counts as a failure.
suite() {
    local log=$logs/${1//\//-}
    "${@:2}" >"$log" 2>&1 || grep -q '^FAIL' "$log" || echo "FAIL $1 did not finish" >>"$log"
    grep -qE '^(ok|FAIL) ' "$log" || echo "FAIL $1 ran no test" >>"$log"
    grep -v '^ok ' "$log"
    printf '  %-40s %3d passed\n' "$1" "$(grep -c '^ok ' "$log")"
}

# Starts a suite as soon as a core is free.
queue() {
    while [ "$(jobs -pr | wc -l)" -ge "${JOBS:-2}" ]; do wait -n; done
    suite "$@" &
}

library_suites() {
    local directory=$1
    shift
    queue "$directory/unit" "$@" "$directory/unit"
    queue "$directory/repro" replay_corpus "$@" "$directory/repro"
}

replay_corpus() {
    for kind in calls damage mistakes bugs; do
        inputs=("corpus/$kind"/*)
        [ $kind != bugs ] || inputs=(--of-any-harness "${inputs[@]}")
        "$@" "${inputs[@]}" >/dev/null && echo "ok corpus/$kind" || echo "FAIL corpus/$kind"
    done
}

# The longest suite starts first, so that it does not end alone.
[ $# -gt 0 ] || queue build/asan-16/tools-unit build/asan-16/tools-unit
for target in "${@:-host}"; do
    if [[ $target == *:* ]]; then
        library_suites "${target#*:}" "${target%%:*}"
    else
        for script in "tests/$target"/*_test.sh; do
            queue "$script" "$script"
        done
    fi
done
if [ $# -eq 0 ]; then
    library_suites build/asan-16
    library_suites build/asan-8
fi
wait

failed=$(cat "$logs"/* | grep -c '^FAIL ')
echo "$(cat "$logs"/* | grep -c '^ok ') passed, $failed failed"
[ "$failed" -eq 0 ]
