#!/bin/bash
# fuzz.sh SECONDS  runs every harness at once; what they find stays under build/
# fuzz.sh merge    copies the finds that reach new code into corpus/
set -uo pipefail

fuzzers=(calls-16 calls-8 damage-16 damage-8 mistakes-16 mistakes-8)
for source in fuzz/harnesses/standalone/*.c; do
    fuzzers+=("$(basename "$source" .c)")
done

if [ "$1" = merge ]; then
    for fuzzer in "${fuzzers[@]}"; do
        kind=${fuzzer%-*}
        mkdir -p "corpus/$kind" "build/fuzz/found/$kind" build/crashes
        "build/fuzz/$fuzzer" -merge=1 -use_counters=0 -artifact_prefix="build/crashes/$kind-" \
            "corpus/$kind" "build/fuzz/found/$kind" 2>&1 |
            grep 'new files' || exit
    done
    # An input of a version that does not exist yet would change its meaning when it does.
    for input in corpus/{calls,damage,mistakes}/*; do
        build/asan-16/repro --harness "$input" >/dev/null 2>&1 || rm "$input"
    done
    exit
fi

if ! [[ $1 =~ ^[1-9][0-9]*$ ]]; then
    echo "FUZZ_SECONDS must be a whole number above 0, not '$1'" >&2
    exit 2
fi

echo "Fuzzing ${fuzzers[*]} for $1 s"
mkdir -p build/crashes
trap 'jobs -p | xargs -r kill 2>/dev/null' EXIT
for fuzzer in "${fuzzers[@]}"; do
    kind=${fuzzer%-*}
    mkdir -p "corpus/$kind" "build/fuzz/found/$kind"
    "build/fuzz/$fuzzer" -max_total_time="$1" -max_len=1028 -len_control=20 -timeout=10 \
        -entropic_scale_per_exec_time=1 -print_final_stats=1 -artifact_prefix="build/crashes/$kind-" \
        "build/fuzz/found/$kind" "corpus/$kind" >"build/fuzz/$fuzzer.log" 2>&1 &
done

for _ in "${fuzzers[@]}"; do
    wait -n && continue
    log=$(grep -l 'Test unit written to' build/fuzz/*.log | head -n 1)
    if [ -z "$log" ]; then
        echo "A fuzzer stopped without saving an input; see build/fuzz/*.log" >&2
        exit 1
    fi
    grep -E -A2 '^Failed at|runtime error|^Not true' "$log" || grep '^SUMMARY' "$log"
    crash=$(sed -n 's/.*Test unit written to //p' "$log" | head -n 1)
    printf '\nThe input is saved. To shrink it, and to see what it does:\n'
    printf '  make minimize CRASH=%s\n  make repro CRASH=%s\n' "$crash" "$crash"
    exit 1
done

printf '  %-12s %10s %9s %12s\n' harness inputs "a second" calls
for fuzzer in "${fuzzers[@]}"; do
    awk -v name="$fuzzer" '/number_of_executed_units/ && !inputs {inputs = $2}
        /^harness ran/ {inputs = $3; calls = $6}
        END {print name, inputs, calls}' "build/fuzz/$fuzzer.log"
done | awk -v seconds="$1" '
    {printf "  %-12s %10d %9d %12s\n", $1, $2, $2 / seconds, $3 == "" ? "-" : $3}
    $3 != "" {inputs += $2; calls += $3}
    END {printf "%d inputs and %.0f calls on the heap, no crash\n", inputs, calls}'
