#!/bin/bash
# crash.sh repro|minimize, for the input in $CRASH and the library or its mutant $MUTANT.
set -uo pipefail

: "${CRASH:=}" "${MUTANT:=}" "${MEMORY_MB:=2048}"
# A time-out or a lack of memory shows only under limits. None is looser than in `make fuzz`.
limits=(-timeout=2 "-rss_limit_mb=$MEMORY_MB")
repro_limits=max_allocation_size_mb=$MEMORY_MB:hard_rss_limit_mb=$MEMORY_MB
repros=(build/asan-16/repro build/asan-8/repro)
fuzzers=build/fuzz
suffix=${MUTANT:+-16}
if [ -n "$MUTANT" ]; then
    proofs/mutants.sh build "$MUTANT" || exit
    repros=("build/mutants/$MUTANT/repro")
    fuzzers=build/mutants/$MUTANT
fi

replay() {
    ASAN_OPTIONS=$repro_limits:${ASAN_OPTIONS:-} "$repro" "$@"
}

replay_corpus() {
    local inputs=(corpus/{calls,damage,mistakes,bugs}/*) count source
    for repro in "${repros[@]}"; do
        replay "${inputs[@]}" >/dev/null 2>&1 && continue
        for input in "${inputs[@]}"; do
            replay "$input" >/dev/null 2>&1 || break
        done
        replay --explain "$input"
        exit 1
    done
    count=${#inputs[@]}
    for source in fuzz/harnesses/standalone/*.c; do
        kind=$(basename "$source" .c)
        inputs=("corpus/$kind"/*)
        "build/fuzz/$kind" -timeout=10 "${inputs[@]}" >build/fuzz/replay.txt 2>&1 || {
            tail -n 30 build/fuzz/replay.txt
            exit 1
        }
        count=$((count + ${#inputs[@]}))
    done
    echo "$count inputs replayed, none failed"
}

# An input of a standalone harness is known by its folder, or the start of its name. Sets $kind.
is_standalone() {
    local source
    for source in fuzz/harnesses/standalone/*.c; do
        kind=$(basename "$source" .c)
        [[ $CRASH == */$kind/* || ${CRASH##*/} == $kind-* ]] && return
    done
    return 1
}

# Sets $repro to the build in which the input fails; to the first if there is none.
find_failure() {
    for repro in "${repros[@]}"; do
        replay --explain "$CRASH" >/dev/null 2>&1 || return 0
    done
    repro=${repros[0]}
    return 1
}

minimize() {
    local fuzzer name=${CRASH##*/}
    local small=build/crashes/${name//[^A-Za-z0-9._-]/_}.min
    if is_standalone; then
        fuzzer=$fuzzers/$kind$suffix small=build/crashes/$kind-${small##*/}
        small=${small/$kind-$kind-/$kind-}
        ! "$fuzzer" "${limits[@]}" "$CRASH" >/dev/null 2>&1
    else
        find_failure && fuzzer=$fuzzers/$("$repro" --harness "$CRASH")-$(
            [[ $repro == */asan-8/* ]] && echo 8 || echo 16
        )
    fi || {
        echo "$CRASH does not fail, so there is nothing to minimise" >&2
        exit 1
    }
    mkdir -p build/crashes
    cp "$CRASH" "$small"
    cp "$CRASH" "$small.in" # libFuzzer hands this name to a shell, unquoted
    "$fuzzer" -minimize_crash=1 -runs=30000 "${limits[@]}" -exact_artifact_path="$small" "$small.in" 2>&1 |
        tee build/fuzz/minimize.txt | sed -un 's/^CRASH_MIN: minimizing crash input.*(\(.*\))$/  \1/p'
    rm "$small.in"
    echo "From $(wc -c <"$CRASH") bytes to $(wc -c <"$small"). To see what it does:"
    echo "  make repro CRASH=$small${MUTANT:+ MUTANT=$MUTANT}"
}

if [ -z "$CRASH" ] && [ "$1" = repro ]; then
    replay_corpus
elif [ ! -f "$CRASH" ]; then
    echo "CRASH must name a saved input${CRASH:+, and $CRASH is not a file}" >&2
    exit 2
elif [ "$1" = minimize ]; then
    minimize
elif is_standalone; then
    "$fuzzers/$kind$suffix" "${limits[@]}" -artifact_prefix=build/fuzz/ "$CRASH"
else
    find_failure
    replay --explain "$CRASH"
fi
