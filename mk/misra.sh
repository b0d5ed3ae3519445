#!/bin/bash
# Fails if cppcheck's MISRA add-on reports a rule that docs/misra.md has no row for, or the reverse.
set -euo pipefail

mk/need.sh cppcheck
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cppcheck -q --addon=misra --cppcheck-build-dir="$scratch" --std=c11 --platform=arm32-wchar_t4 \
    -DTAGHEAP_ALIGNMENT=8 -D__OPTIMIZE__ --template='{id} {file}:{line}' src/tagheap.c 2>&1 |
    sed 's/^misra-c2012-//' >"$scratch/found"
sed -n 's/^| \([0-9][0-9.]*\) |.*/\1/p' docs/misra.md |
    awk 'NR == FNR {recorded[$1]; next}
         {seen[$1]}
         !($1 in recorded) {print $2 ": rule " $1 " is not in docs/misra.md"; failed = 1}
         END {
             for (rule in recorded)
                 if (!(rule in seen)) {print "docs/misra.md: rule " rule " is no longer reported"; failed = 1}
             if (!failed) print FNR " findings, all under recorded rules"
             exit failed
         }' - "$scratch/found"
