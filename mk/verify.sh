#!/bin/bash
# Runs the corpus, a short fuzz run and the proofs, then sums them up.
set -uo pipefail

mk/need.sh clang clang-runtime provers || exit
mkdir -p build
summary=()
verdict="Verified."

stage() {
    local label=$1 started=$SECONDS result=ok
    shift
    echo "== $label"
    "${MAKE:-make}" -s "$@" 2>&1 | tee build/verify.log || { result=FAILED verdict="NOT verified."; }
    summary+=("$(printf '  %-7s %-7s %s (%d s)' "$label" "$result" \
        "$(grep -v '^make' build/verify.log | tail -n 1)" $((SECONDS - started)))")
}

stage corpus repro CRASH= MUTANT= HARNESS=
stage fuzz fuzz HARNESS= FUZZ_SECONDS="${FUZZ_SECONDS:-20}"
stage proofs prove FUNCTION= ONLY= PROOF= PORT=

printf '\n== summary\n'
printf '%s\n' "${summary[@]}" "$verdict"
[ "$verdict" = Verified. ]
