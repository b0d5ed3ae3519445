#!/bin/bash
# With no arguments, runs every test of the host. With `ports`, runs firmware on emulated boards.
# With `gate`, tests the proofs' scripts, and with `model`, Eva's model. With EMULATOR:DIRECTORY
# pairs, runs the unit tests and the corpus that were built for other processors.
# Each test prints "ok NAME" or "FAIL NAME".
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

library_suites() {
    local directory=$1
    shift
    suite "$directory/unit" "$@" "$directory/unit"
    suite "$directory/repro" replay_corpus "$@" "$directory/repro"
}

replay_corpus() {
    for kind in calls damage mistakes bugs; do
        "$@" "corpus/$kind"/* >/dev/null && echo "ok corpus/$kind" || echo "FAIL corpus/$kind"
    done
}

if [ $# -eq 0 ]; then
    {
        library_suites build/asan-16
        library_suites build/asan-8
        suite build/asan-16/tools-unit build/asan-16/tools-unit
        suite tests/host/library_test.sh tests/host/library_test.sh
    } &
    for script in tests/host/{bound,command,logs,inspect,findings,freertos,preload,packaging,tooling}_test.sh; do
        suite "$script" "$script"
    done
elif [ "$1" = gate ]; then
    suite tests/provers/gate_test.sh tests/provers/gate_test.sh
elif [ "$1" = model ]; then
    suite tests/eva/model_test.sh tests/eva/model_test.sh &
    suite tests/eva/analyse_test.sh tests/eva/analyse_test.sh
elif [ "$1" = ports ]; then
    { suite "ports on m3" tests/firmware/ports_test.sh m3 && suite tests/firmware/drop_in_test.sh tests/firmware/drop_in_test.sh; } &
    for cpu in m0 rv32; do
        suite "ports on $cpu" tests/firmware/ports_test.sh $cpu
    done
    suite tests/firmware/options_test.sh tests/firmware/options_test.sh
else
    for target; do
        library_suites "${target#*:}" "${target%%:*}" &
    done
fi
wait

failed=$(cat "$logs"/* | grep -c '^FAIL ')
echo "$(cat "$logs"/* | grep -c '^ok ') passed, $failed failed"
[ "$failed" -eq 0 ]
