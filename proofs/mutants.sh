#!/bin/bash
# mutants.sh             tries every bug in proofs/mutants.txt (or $MUTANT) on proof, fuzzer and tests
# mutants.sh build NAME  only builds that mutant's programs, in build/mutants/NAME
set -uo pipefail

: "${MUTANT:=}" "${SANITIZE:?run this through make}" "${HOSTED:?}"
read -ra flags <<<"$HOSTED $SANITIZE -DTAGHEAP_ALIGNMENT=16"
read -ra guided <<<"${GUIDED:?}"
read -ra stand_ins <<<"${STAND_INS:?}"
fuzz_seconds=60
harnesses=(calls damage mistakes)

die() {
    echo "mutants: $*" >&2
    exit 2
}

names() {
    awk '$1 == "=" {print $2}' proofs/mutants.txt
}

# Sets $file, $function and $port_harness, and prints the changed file.
mutate() {
    local old new text stanza
    stanza=$(awk -v name="$1" '$1 == "=" {on = $2 == name} on && NF' proofs/mutants.txt)
    [ -n "$stanza" ] || die "there is no mutant called '$1'. There are: $(names | xargs)"
    { read -r _ _ file function port_harness && read -r _ old && read -r _ new; } <<<"$stanza"
    text=$(<"src/$file")
    [[ $text == *"$old"* ]] || die "$1 no longer applies: $file has no '$old'"
    [[ ${text#*"$old"} != *"$old"* ]] || die "$1 is ambiguous: $file has '$old' twice"
    printf '%s\n' "${text%%"$old"*}$new${text#*"$old"}"
}

# Sets $dir, and leaves the changed sources there.
apply() {
    (mutate "$1") >/dev/null || exit
    dir=build/mutants/$1
    rm -rf "$dir"
    mkdir -p "$dir"
    cp -r --parents src ports spec proofs mk/dist docs/preconditions.md "$dir"
    mutate "$1" >"$dir/changed"
    mv "$dir/changed" "$dir/src/$file"
}

is_port() {
    [[ $file == ../ports/* ]]
}

build_port() {
    local name=${port_harness:-malloc} options objects
    harnesses=("$name")
    mapfile -t options < <(sed -n 's/^#define \([A-Za-z_]*\) \([A-Z0-9_]*\)$/-D\1=\2/p' \
        "fuzz/harnesses/standalone/$name.c")
    mapfile -t objects < <(find "build/fuzz/obj/$name" -name '*.o' ! -name '*_port.o' ! -name counted.o)
    clang -I"$dir/ports" "${flags[@]}" "${stand_ins[@]}" "${options[@]}" -w -fsanitize=fuzzer \
        "fuzz/harnesses/ports/${name%%_*}_port.c" "${objects[@]}" \
        build/asan-16/fuzz/{input/input,oracles/listing}.o -o "$dir/$name" || die "$1 no longer compiles"
}

# Sets $harness.
build() {
    local kind
    apply "$1"
    ! is_port || { build_port "$1" && return; }
    clang "${flags[@]}" -w "${guided[@]}" -c "$dir/src/tagheap.c" -o "$dir/library.o" ||
        die "$1 no longer compiles"
    harness=(build/asan-16/harness.a "$dir/library.o")
    for kind in "${harnesses[@]}"; do
        clang "${flags[@]}" -fsanitize=fuzzer "build/fuzz/obj/entry-$kind.o" "${harness[@]}" \
            -o "$dir/$kind-16" || die "$1 does not link"
    done
    clang "${flags[@]}" build/asan-16/fuzz/harnesses/heap/repro.o "${harness[@]}" -o "$dir/repro" ||
        die "$1 does not link"
}

build_tests() {
    local tests=(tests/unit/*.c)
    tests=("${tests[@]/#/build/asan-16/}")
    clang "${flags[@]}" "${tests[@]/%.c/.o}" "${harness[@]}" -o "$dir/unit" || die "$1 does not link"
}

# Each of these succeeds if it catches the mutant in $dir.
by_proof() {
    local proof proofs=(correct contained)
    ! is_port || proofs=(ports)
    for proof in "${proofs[@]}"; do
        (cd "$dir" && FUNCTION=$function PROOF=$proof JOBS=1 MACHINE=x86_64 ALIGNMENT=16 \
            CACHE=$OLDPWD/build/proof-cache python3 proofs/runner/prove.py >proof.log 2>&1) && continue
        grep -q '^Open goals' "$dir/proof.log" || die "the proof did not run; see $dir/proof.log"
        return 0
    done
    return 1
}

# Each harness starts from one input: a header that names it, and no call.
by_fuzzer() {
    local index kind fuzzer running=()
    for index in "${!harnesses[@]}"; do
        kind=${harnesses[index]}
        mkdir "$dir/$kind.inputs"
        printf '\x40\0\0\x08%b' "\\0$index" >"$dir/$kind.inputs/header"
        fuzzer=$dir/$kind-16
        ! is_port || fuzzer=$dir/$kind
        ASAN_OPTIONS=symbolize=0 "$fuzzer" -seed=1 -max_total_time=$fuzz_seconds -max_len=128 \
            -len_control=0 -entropic_scale_per_exec_time=1 -timeout=2 \
            -exact_artifact_path="$dir/crash" "$dir/$kind.inputs" >"$dir/$kind.log" 2>&1 &
        running+=($!)
    done
    wait -n || kill -9 "${running[@]}"
    wait
    [ -f "$dir/crash" ]
} 2>/dev/null

by_tests() {
    "$dir/unit" --first-failure >"$dir/unit.log" 2>&1
    grep -q '^FAIL' "$dir/unit.log"
}

# A change to the library can leave a bug's saved input passing, and so guarding nothing.
refuse_a_stale_input() {
    local replay=("$dir/repro" --explain)
    ! is_port || replay=("$dir/${harnesses[0]}" -timeout=2 -exact_artifact_path=/dev/null)
    [ ! -f "corpus/bugs/$1" ] || ! ASAN_OPTIONS=symbolize=0 "${replay[@]}" "corpus/bugs/$1" >/dev/null 2>&1 ||
        die "corpus/bugs/$1 no longer shows its bug"
}

try() {
    local started=$SECONDS
    if "$1"; then
        printf ' %10s' "$((SECONDS - started)) s"
    else
        printf ' %10s' missed
    fi
}

if [ "${1:-}" = build ]; then
    build "$2"
    exit
fi

if [ "${1:-}" = try ]; then
    build "$2"
    refuse_a_stale_input "$2"
    is_port || build_tests "$2"
    : >"$dir/proof.log"
    times=$(if [ "$function" = - ]; then printf ' %10s' -; else try by_proof; fi
        try by_fuzzer
        if is_port; then printf ' %10s' -; else try by_tests; fi)
    printf '%-28s%s  %s\n' "$2" "$times" \
        "$(grep -A1 '^Open goals' "$dir/proof.log" | sed -n 2p | cut -c1-70)"
    exit
fi

mk/need.sh provers || exit
# Finds a stale mutant now, and not after minutes of proving.
for name in $(names); do
    (mutate "$name") >/dev/null || exit
done

printf '%-28s %10s %10s %10s  %s\n' "caught by, and how soon" proof fuzzer tests "first open goal"
xargs -n1 -P "${JOBS:-2}" "$0" try <<<"${MUTANT:-$(names)}" | tee build/mutants.txt
total=$(wc -w <<<"${MUTANT:-$(names)}")
caught=$(grep -cE '^[^ ]+ +([0-9]+ s|-) +[0-9]+ s ' build/mutants.txt)
echo "$caught of $total mutants caught"
[ "$total" -gt 0 ] && [ "$caught" -eq "$total" ]
