#!/bin/bash
# Builds every fuzzer into $OUT, with the compiler, flags and engine that the fuzzing service sets.
# It works on a copy, so that the objects in build/ keep the project's own flags.
set -euo pipefail

mkdir -p "$OUT"
out=$(realpath "$OUT")
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
cp -r Makefile mk src ports tools fuzz tests corpus "$copy"

# The services give C++'s runtime, which libFuzzer needs, through CXX.
make -C "$copy" -j"$(nproc)" fuzz-targets OUT="$out" \
    FUZZ_CC="$CC" SANITIZE="$CFLAGS -DTAGHEAP_NO_POISON" INSTRUMENT= GUIDED= \
    LINK_FUZZER="${CXX:-$CC} ${CXXFLAGS:-$CFLAGS}" FUZZ_ENGINE="$LIB_FUZZING_ENGINE"
