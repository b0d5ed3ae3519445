#!/bin/bash
# Replays the given inputs, and fails below 100% of the lines or 98% of the branches in src/.
set -euo pipefail

mk/need.sh llvm-profdata llvm-cov
out=build/coverage
for build in fast small; do
    LLVM_PROFILE_FILE=$out/$build.raw "$out/$build" "$@"
done
llvm-profdata merge "$out"/{fast,small}.raw -o "$out/profile"
cov() { llvm-cov "$1" "$out/fast" -instr-profile="$out/profile" "${@:2}" src; }

cov show --show-branches=count >"$out/annotated.txt"
echo "Not reached (docs/fuzzing.md gives the reasons):"
awk -v root="$PWD/" '
    /^\/.*:$/ { file = substr($0, length(root) + 1) }
    /^ *[0-9]+\| *0\|/ || /Branch.*(True|False): 0[],]/ { sub(/^[ |]*/, ""); print "  " file " " $0 }
' "$out/annotated.txt"

cov report | awk '
    $1 == "TOTAL" { lines = $8; missed_lines = $9; branches = $11; missed = $12 }
    END {
        printf "%d of %d lines, %d of %d branches (%.1f%%)\n", lines - missed_lines, lines,
            branches - missed, branches, 100 * (branches - missed) / branches
        exit missed_lines != 0 || missed > 0.02 * branches
    }'
