#!/bin/bash
# Runs Eva on the C files in $ANALYSED and the model. Exits with 1 on an alarm, and with 2 if there is
# no verdict. `make analyse` calls this from the project's root; docs/analysing.md has the settings.
set -euo pipefail

: "${ANALYSED:=}" "${MAIN:=main}" "${MACHINE:=x86_64}" "${ALIGNMENT:=16}" "${TIMEOUT:=600}"
: "${CPPFLAGS:=}" "${EVA:=}" "${LOG:=build/analyse.log}"
model=build/dist/tagheap_eva.c

die() {
    echo "analyse: $*" >&2
    exit 2
}

[ -n "$ANALYSED" ] || die "name the program, as in: make analyse FILE=app.c"
files=("$ANALYSED")
[ -e "$ANALYSED" ] || read -ra files <<<"$ANALYSED"
for file in "${files[@]}"; do
    if [ ! -f "$file" ] || [ ! -r "$file" ]; then die "cannot read the file '$file'"; fi
    [[ $file != *,* ]] || die "Frama-C cannot take a path with a comma: '$file'"
done
# Frama-C 25 cannot parse _Alignas, and Eva has no use for it. It splits arguments at bare commas.
flags="-Ibuild/dist -DTAGHEAP_ALIGNMENT=$ALIGNMENT '-D_Alignas(x)=' ${CPPFLAGS//,/\\,}"
# With only their contracts, Eva would forget what strcpy and its kin write.
strings=$(frama-c -print-share-path)/libc/string.c
read -ra more_options <<<"$EVA"

# Eva keeps apart the cases in which a request failed and succeeded, and the blocks from one line.
status=0
timeout "$TIMEOUT" frama-c -c11 -machdep "gcc_$MACHINE" -main "$MAIN" -no-unicode \
    -cpp-extra-args="$flags" \
    -eva -eva-slevel 20000 -eva-split-return full -eva-mlevel 64 -eva-unroll-recursive-calls 32 \
    -eva-no-results -eva-no-print -eva-print-callstacks -eva-msg-key=-initial-state,-malloc \
    "${more_options[@]}" "${files[@]/#-/./-}" "$model" "$strings" >"$LOG" 2>&1 || status=$?

awk -v status="$status" -v model="$model" -v limit="$TIMEOUT" -f tools/eva/alarms.awk "$LOG"
