#!/bin/bash
# Fails if cppcheck's MISRA add-on reports a rule that docs/misra.md has no row for, or the reverse.
# A row that names a version of cppcheck need be reported only by that one.
set -euo pipefail

mk/need.sh cppcheck
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# findings FILE FLAG...  Newer versions hide the add-on's unless those of style are asked for.
findings() {
    [ -e "$1" ] || return 0
    cppcheck -q --enable=style --addon=misra --cppcheck-build-dir="$(mktemp -dp "$scratch")" --std=c11 \
        --platform=arm32-wchar_t4 -DTAGHEAP_ALIGNMENT=8 -D__OPTIMIZE__ -D__extension__= -Isrc \
        -D{SIZE_MAX,UINT32_MAX}=0xFFFFFFFFu -D{__INT_MAX__,INT32_MAX}=0x7FFFFFFF \
        --template='{id} {file}:{line}' "$@" 2>&1 | sed -n '/ tests\//d; s/^misra-c2012-//p'
}

options=(-DTAGHEAP_DEBUG -DTAGHEAP_BANKS)
{
    findings src/tagheap.c
    findings ports/tagheap_malloc.c "${options[@]}" -Itests/newlib -D__NEWLIB__
    findings ports/heap_tagheap.c "${options[@]}" -Itests/freertos -DconfigTOTAL_HEAP_SIZE=4096
} | sort -u >"$scratch/found"
sed -nE 's/^\| ([0-9.]+)( \(cppcheck ([0-9.]+)\))? \|.*/\1 \3/p' docs/misra.md |
    awk -v version="$(cppcheck --version)." '
         NR == FNR {recorded[$1] = $2 == "" || index(version, " " $2 ".") != 0; next}
         {seen[$1]}
         !($1 in recorded) {print $2 ": rule " $1 " is not in docs/misra.md"; failed = 1}
         END {
             for (rule in recorded)
                 if (recorded[rule] && !(rule in seen)) {
                     print "docs/misra.md: rule " rule " is no longer reported"
                     failed = 1
                 }
             if (!failed) print FNR " findings, all under recorded rules"
             exit failed
         }' - "$scratch/found"
