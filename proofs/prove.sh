#!/bin/bash
# Runs Frama-C WP on the shipped sources, and fails unless every goal is proved. `make prove` calls
# this from the project's root; docs/proofs.md describes the settings below.
set -euo pipefail

: "${FUNCTION:=}" "${MACHINE:=x86_64}" "${ALIGNMENT:=16}" "${SMOKE:=}" "${TIMEOUT:=20}"
: "${JOBS:=$(getconf _NPROCESSORS_ONLN)}" "${CACHE:=build/proof-cache}"
out=$PWD/build/proof/$MACHINE-$ALIGNMENT${SMOKE:+-smoke}

die() {
    echo "prove: $*" >&2
    exit 1
}

configure_provers() {
    local drivers
    drivers=$(why3 --print-datadir)/drivers
    printf 'import "%s"\n' "$drivers/z3_471_nobv.drv" "$PWD/proofs/lean.gen" >"$out/z3.drv"
    printf 'import "%s"\n' "$drivers/cvc4_16.drv" "$PWD/proofs/lean.gen" >"$out/cvc5.drv"
    local conf
    conf=$(<proofs/why3.conf.in)
    conf=${conf//@DRIVERS@/"$out"}
    conf=${conf//@Z3@/$(z3 --version | awk '{print $3}')}
    conf=${conf//@CVC5@/$(cvc5 --version | awk 'NR == 1 {print $5}')}
    echo "$conf" >"$out/why3.conf"
}

frama() {
    WHY3CONFIG=$out/why3.conf frama-c -machdep "gcc_$MACHINE" -c11 -pp-annot \
        -cpp-extra-args="-DTAGHEAP_ALIGNMENT=$ALIGNMENT" proofs/library.c "$@"
}

# Prints "file function" for every definition, as Frama-C sees them, so that none can be left out.
list_functions() {
    frama -metrics -metrics-by-function >"$out/parse.log" || {
        sed '/^\[metrics\]/,$d' "$out/parse.log" >&2
        die "Frama-C cannot parse the sources"
    }
    sed -n 's|.*Stats for function <\(.*\)/\([A-Za-z0-9_]*\)>.*|\1 \2|p' "$out/parse.log" |
        sed "s|^$PWD/||" | sort
}

# Z3 closes nearly every goal. What it leaves goes to Z3 with other settings, and to cvc5.
prove_batch() {
    local name=$1 functions=$2 select=(-wp-fct "$2") mode
    [ "$functions" != lemmas ] || select=(-wp-prop @lemma)
    if [ -n "$SMOKE" ]; then
        mode=(-wp-smoke-tests -wp-smoke-dead-local-init -wp-smoke-timeout 1
            "-wp-prop=-@requires,-@assigns,-@ensures,-@assert,-@invariant,-@variant,-@terminates")
    else
        mode=(-wp-cache update -wp-cache-dir "$CACHE" -wp-timeout $(((TIMEOUT + 3) / 4))
            -then -wp "${select[@]}" -wp-prover "z3-macros,cvc5" -wp-par 2 -wp-timeout "$TIMEOUT")
    fi
    local log=$out/${name//\//-}.log
    frama -wp -wp-rte -wp-model Typed+nat+cast -warn-unsigned-overflow -warn-signed-downcast \
        -warn-unsigned-downcast -wp-definitions-terminate -wp-declarations-terminate \
        -wp-session "$out/session" -wp-prover z3 -wp-par 1 \
        "${select[@]}" "${mode[@]}" >"$log" 2>&1 || echo "[prove] Frama-C failed" >>"$log"
    awk -v functions="$functions" -v file="$name" -v smoke="$SMOKE" -f proofs/goals.awk "$log" \
        >"${log%.log}.goals"
    awk -v file="$name" '$3 == "proved" {n++} END {printf "  %-32s %4d of %4d\n", file, n, NR}' \
        "${log%.log}.goals"
}

if [ "${1:-}" = --batch ]; then
    prove_batch "$2" "$3"
    exit
fi

if grep -rnwE 'axiom|axiomatic|admit|inductive' src spec proofs/*.c proofs/clients; then
    die "the lines above would be taken on trust"
fi
tools/need.sh frama-c why3 z3 cvc5
rm -rf "$out"
mkdir -p "$out" "$CACHE"
configure_provers

list_functions >"$out/functions"
awk 'NR == FNR {trusted[$1]; next} !($2 in trusted && $1 == "src/core/trusted.h")' \
    proofs/trusted.txt "$out/functions" >"$out/selected"
if [ -n "$FUNCTION" ]; then
    for name in ${FUNCTION//,/ }; do
        grep " $name\$" "$out/selected" || die "no proved function is called $name" >&2
    done >"$out/chosen"
    mv "$out/chosen" "$out/selected"
fi

echo "Proving $(wc -l <"$out/selected") functions for $MACHINE, alignment $ALIGNMENT${SMOKE:+ (smoke tests)}"
{
    awk '{list[$1] = list[$1] (n[$1]++ ? "," : "") $2} END {for (f in list) print n[f], f, list[f]}' \
        "$out/selected" | sort -rn | cut -d' ' -f2-
    [ -n "$FUNCTION$SMOKE" ] || echo "lemmas lemmas"
} | xargs -L1 -P "$JOBS" "$0" --batch

# A time-out on a busy machine must not be remembered as a failure.
grep -rLZ '"valid"' "$CACHE" | xargs -0 rm -f || true

sort "$out"/*.goals | awk -v smoke="$SMOKE" -v logs="${out#"$PWD"/}" -f proofs/report.awk |
    tee "$out/report"
