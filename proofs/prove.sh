#!/bin/bash
# Runs Frama-C WP on the shipped sources, and fails unless every goal is proved. `make prove` calls
# this from the project's root; docs/proofs.md describes the settings below.
set -euo pipefail

: "${FUNCTION:=}" "${PROOF:=correct contained ports}"
: "${MACHINE:=x86_64}" "${ALIGNMENT:=16}" "${SMOKE:=}"
: "${JOBS:=$(getconf _NPROCESSORS_ONLN)}" "${CACHE:=build/proof-cache}"
# The provers' budgets are steps, in why3.conf.in. This only ends one that has stopped counting.
: "${TIMEOUT:=300}"
out=$PWD/build/proof/$MACHINE-$ALIGNMENT${SMOKE:+-smoke}
[[ $CACHE == /* ]] || CACHE=$PWD/$CACHE
export OCAMLRUNPARAM=s=4M,o=400 GLIBC_TUNABLES=glibc.malloc.hugetlb=1

die() {
    echo "prove: $*" >&2
    exit 1
}

configure_provers() {
    local drivers conf
    drivers=$(why3 --print-datadir)/drivers
    printf 'import "%s"\n' "$drivers/z3_471_nobv.drv" "$PWD/proofs/lean.gen" >"$out/z3.drv"
    printf 'import "%s"\n' "$drivers/cvc4_16.drv" "$PWD/proofs/lean.gen" >"$out/cvc5.drv"
    conf=$(<proofs/why3.conf.in)
    conf=${conf//@DRIVERS@/"$out"}
    conf=${conf//@Z3@/$(z3 --version | awk '{print $3}')}
    conf=${conf//@CVC5@/$(cvc5 --version | awk 'NR == 1 {print $5}')}
    # A smoke test passes when the prover gives up, so it should not try for long.
    [ -z "$SMOKE" ] || conf=${conf//rlimit=25000000/rlimit=300000}
    echo "$conf" >"$out/why3.conf"
}

# The contracts in src/region/ hold on any bytes, so both proofs use them. Above it, containment has
# comments of its own. No token of C changes.
copy_for_containment() {
    mkdir -p "$out/contained"
    cp -r src spec proofs ports mk "$out/contained"
    find "$out/contained"/{src,ports} -name '*.h' ! -path '*/contained/src/region/*' \
        -exec sed -i -e 's,/\([*/]\)@,/\1 ,' -e 's,/\([*/]\)%,/\1@,' {} +
    cmp -s <(gcc -E -P src/tagheap.c) <(gcc -E -P "$out/contained/src/tagheap.c") ||
        die "switching the annotations changed the code"
}

# The same for the drop-ins, which must be what `make dist` writes but for those marks.
join_drop_ins() {
    local file tokens=(gcc -fpreprocessed -dD -E -P -w -x c -)
    mkdir "$out/dist" "$out/contained/dist"
    for file in tagheap_malloc.c heap_tagheap.c; do
        awk -v library=1 -f mk/embed.awk "ports/$file" >"$out/dist/$file"
        (cd "$out/contained" && awk -v library=1 -f mk/embed.awk "ports/$file" >"dist/$file")
        cmp -s <("${tokens[@]}" <"$out/dist/$file") <("${tokens[@]}" <"$out/contained/dist/$file") ||
            die "switching the annotations changed $file"
    done
}

# The proof of the library on which a proof rests, or which it is.
base_of() {
    [[ $1 == correct || $1 == ports/intact_* ]] && echo correct || echo contained
}

# frama PROOF OPTION...  Without __ELF__ there are no second symbols for init, which hold no code.
frama() (
    local dist=${out#"$PWD"/}/dist
    [ "$(base_of "$1")" = correct ] || { cd "$out/contained" && dist=dist; }
    WHY3CONFIG=$out/why3.conf frama-c -machdep "gcc_$MACHINE" -c11 -pp-annot \
        -cpp-command "gcc -C -E -Isrc -I$dist -Iproofs/ports/system" -cpp-frama-c-compliant \
        -cpp-extra-args="-DTAGHEAP_ALIGNMENT=$ALIGNMENT -U__ELF__" "proofs/$1.c" "${@:2}" |
        sed "s|$PWD/||"
)

# Prints "proof file name" for every function and lemma, as Frama-C sees them, so that none is left out.
list_obligations() {
    local loaded=$out/${1//\//-} base=()
    [[ $1 != ports/* ]] || base=("$out/$(base_of "$1").properties")
    frama "$1" -metrics -metrics-by-function -cg "$loaded.calls" -cg-no-services \
        -cg-no-function-pointers -report-untried -report-csv "$loaded.properties" \
        -print -print-libc -no-unicode -ocode "$loaded.program" >"$loaded.metrics" || {
        sed -e '/^\[metrics\]/,$d' -e '/Warning: $/{N;/two contracts/d}' "$loaded.metrics" >&2
        die "Frama-C cannot parse the sources"
    }
    awk -v base="${base[*]}" -v proof="$1" -f proofs/gate.awk proofs/trusted.txt "${base[@]}" \
        "$loaded".{metrics,properties,calls,program} | sed -e "s|${out#"$PWD"/}/||" -e "s|^|$1 |" | sort
}

# A file that no proof reads would promise something in vain.
refuse_unread_specs() {
    local unread
    unread=$(comm -23 <(find spec -type f | sort) \
        <(gcc -MM -MG -Isrc -Iproofs/ports/system proofs/*.c "${port_proofs[@]}" |
            tr ' ' '\n' | sed -n 's,.*\.\./spec/,spec/,p' | sort -u))
    [ -z "$unread" ] || die "nothing includes $unread"
}

# WP has no goal for a call through a pointer being valid; the one such call names its callee instead.
# Z3 closes nearly every goal. What it leaves goes to Z3 with other settings, and then to cvc5.
prove_batch() {
    local proof=$1 name=$1:$2 functions=$3 select=(-wp-fct "$3") mode
    local first=z3 rest=z3-macros,cvc5
    [ "$2" != lemmas ] || select=(-wp-prop @lemma)
    # On the lemmas about shifts and products, Z3 takes minutes to use up its steps.
    [[ $2 != lemmas && $2 != */lemmas/arithmetic.acsl ]] || first=cvc5 rest=z3,z3-macros
    if [ -n "$SMOKE" ]; then
        mode=(-wp-smoke-tests -wp-smoke-timeout "$TIMEOUT"
            "-wp-prop=-@requires,-@assigns,-@ensures,-@assert,-@invariant,-@variant,-@terminates")
        # On an intact heap no guard fails, so it is containment that shows such code to be live.
        # A drop-in has code that its options leave dead.
        if [[ ($name == correct:src/* && $name != *:src/region/*) || $name == ports/* ]]; then
            mode+=(-wp-no-smoke-dead-code)
        else
            mode+=(-wp-smoke-dead-local-init)
        fi
    else
        mode=(-wp-cache update -wp-cache-dir "$CACHE" -wp-timeout "$TIMEOUT"
            -then -wp "${select[@]}" -wp-prover "$rest")
    fi
    local log=$out/${name//[\/:]/-}.log
    frama "$proof" -wp -wp-rte -rte-no-pointer-call -wp-model Typed+nat+cast -warn-unsigned-overflow \
        -warn-signed-downcast -warn-unsigned-downcast -wp-definitions-terminate \
        -wp-declarations-terminate -wp-no-init-const -wp-no-pruning -wp-session "$out/session" -wp-prover "$first" -wp-par 2 \
        "${select[@]}" "${mode[@]}" >"$log" 2>&1 || echo "[prove] Frama-C failed" >>"$log"
    awk -v functions="$functions" -v file="$name" -v smoke="$SMOKE" -f proofs/goals.awk "$log" \
        >"${log%.log}.goals"
    awk -v file="$name" '$3 == "proved" {n++} END {printf "  %-44s %4d of %4d\n", file, n, NR}' \
        "${log%.log}.goals"
}

if [ "${1:-}" = --batch ]; then
    prove_batch "${@:2}"
    exit
fi

mk/need.sh frama-c why3 z3 cvc5 gcc
rm -rf "$out"
mkdir -p "$out" "$CACHE"
shopt -s nullglob
port_proofs=(proofs/ports/*.c)
refuse_unread_specs
configure_provers
copy_for_containment

for proof in $PROOF; do
    if [ "$proof" = ports ]; then
        join_drop_ins
        for base in correct contained; do
            [[ $PROOF == *$base*ports* ]] || {
                list_obligations $base >/dev/null
                echo "This run takes the proof '$base' as given." >&2
            }
        done
        for file in proofs/ports/${PORT:-*}.c; do
            list_obligations "ports/$(basename "$file" .c)"
        done
    else
        [ -f "proofs/$proof.c" ] || die "PROOF must be correct, contained or ports, not '$proof'"
        list_obligations "$proof"
    fi
done >"$out/selected"
if [ -n "$FUNCTION" ]; then
    for name in ${FUNCTION//,/ }; do
        grep " $name\$" "$out/selected" || die "no proved function is called $name" >&2
    done >"$out/chosen"
    awk '$2 == "lemmas"' "$out/selected" | sort -u - "$out/chosen" -o "$out/selected.new"
    mv "$out/selected.new" "$out/selected"
    echo "This run takes the contracts of all other functions as given."
fi
[ -z "$SMOKE" ] || sed -i '/^[^ ]* lemmas /d' "$out/selected"

echo "Proving $(wc -l <"$out/selected") contracts for $MACHINE, alignment $ALIGNMENT${SMOKE:+ (smoke tests)}"
# The slower proof goes first, so that both cores are busy to the end.
awk '{batch = $1 " " $2; list[batch] = list[batch] (n[batch]++ ? "," : "") $3}
     END {for (batch in list) print n[batch] + 100 * (batch ~ /^correct/), batch, list[batch]}' \
    "$out/selected" | sort -rn | cut -d' ' -f2- | xargs -L1 -P "$JOBS" "$0" --batch

# A failure must not be remembered, since the budgets are not part of the cache's key.
grep -rLZ '"valid"' "$CACHE" | xargs -0 rm -f || true

sort "$out"/*.goals | awk -v smoke="$SMOKE" -v logs="${out#"$PWD"/}" -f proofs/report.awk |
    tee "$out/report"
