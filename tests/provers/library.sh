# shellcheck shell=bash
# Sourced by the tests in this folder, in which the real runner proves a library of two functions.

export PROOF="correct contained"
unset CACHE SMOKE MACHINE ALIGNMENT

prove() { python3 proofs/runner/prove.py; }

# library RESULT [HINT]  one() must return 1, and may give both proofs a hint
library() {
    mkdir -p src/{region,calls} spec proofs ports docs
    cp -r "${root:?}/mk" .
    cp -r "$root"/proofs/{runner,lean.gen,why3.conf.in} proofs
    printf '%s\n' '# Trusted.' {given,borrowed}' src/region/zero.h' >proofs/trusted.txt
    printf '%s\n' '# The model.' 'model *' 'only_for_zero zero' >proofs/ghosts.txt
    : >proofs/smoke.txt
    : >proofs/unloaded.txt
    printf '%s\n' '```c' '// correct contained: half' 'requires n >= 0 && n != 1;' '```' >docs/preconditions.md
    printf '%s\n' '/*@ assigns \nothing; ensures \result == 0; */ static int given(void) { return 0; }
        /*@ assigns \nothing; ensures \result == 0; */ static int zero(void) { return given(); }' \
        >src/region/zero.h
    printf '%s\n' "int one(void) {" "${2:+/*@ $2 */}" "${2:+/*% $2 */}" "return zero() + $1; }" \
        >src/calls/one.h
    printf '#include "%s"\n' region/zero.h calls/one.h >src/tagheap.c
    printf '%s\n' '/*@ assigns \nothing; ensures is_one: \result == 1; */ int one(void);' >spec/shared.acsl
    for proof in correct contained; do
        : >"spec/$proof.acsl"
        printf '#include "../%s"\n' spec/{shared,"$proof"}.acsl src/tagheap.c >"proofs/$proof.c"
    done
}

# port PROOF RESULT SPEC  two() must return 2, in a drop-in that has SPEC beside its own contract
port() {
    library 1
    mkdir -p proofs/ports
    rm -f proofs/ports/*
    printf '%s\n' '#include "tagheap.c"' "int two(void) { return one() + $2; }" >ports/tagheap_malloc.c
    echo '#include "tagheap_malloc.c"' >ports/heap_tagheap.c
    printf '%s\n' '#include "../../spec/shared.acsl"' '#include "../../ports/tagheap_malloc.c"' "$3" \
        '/*@ ensures \result == 2; */ int two(void);' >"proofs/ports/$1.c"
}

# wrap TOOL SCRIPT  puts a program first on the PATH that runs the script, and then the real tool
wrap() {
    mkdir -p bin
    printf '#!/bin/sh\n%s\nexec "%s" "$@"\n' "$2" "$(command -v "$1")" >"bin/$1"
    chmod +x "bin/$1"
    PATH=$PWD/bin:$PATH
}
