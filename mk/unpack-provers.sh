#!/bin/bash
# Unpacks Debian 12's builds of the provers into build/provers. It installs nothing, runs no
# package's scripts, and needs no root. apt checks each package against Debian's signed index.
set -euo pipefail

mkdir -p build
rm -rf build/provers.part.*
draft=$(mktemp -d "$PWD/build/provers.part.XXXXXX")
trap 'rm -rf "$draft"' EXIT
all=$draft/all
kept=$draft/provers

echo "Unpacking the pinned provers into build/provers"
mmdebstrap --mode=chrootless --variant=extract --skip=check/chrootless --quiet \
    --keyring=/usr/share/keyrings/debian-archive-keyring.gpg \
    --include=frama-c-base,why3,z3,cvc5 bookworm "$all" ${DEBIAN_MIRROR:+"$DEBIAN_MIRROR"}

# The packages bring compilers and much else with them. Only this is run or read.
mkdir -p "$kept"/{bin,lib,programs}
cp "$all"/usr/bin/{frama-c,why3,z3,cvc5} "$all/usr/lib/ocaml/why3/why3server" "$kept/programs"
(
    cd "$all"
    cp -r --parents usr/share/{frama-c,why3} "$kept"
    find usr/lib/{ocaml,frama-c} \( -name 'META*' -o -name '*.cmxs' \) -exec cp --parents -t "$kept" {} +
)
libraries=$(find "$all"/{,usr/}lib/*-linux-gnu* -maxdepth 0 -printf %p:)
loader=$(find "$all"/lib/*-linux-gnu* -maxdepth 1 -name 'ld-*.so.*' -print -quit)
cp -L "$loader" "$kept/lib/loader"
for program in "$kept"/programs/*; do
    "$loader" --library-path "$libraries" --list "$program" | sed -n 's/.* => \(.*\) (0x.*/\1/p'
done | sort -u | xargs -d '\n' cp -L -t "$kept/lib"

# The proofs' cache knows a prover by the file on the PATH, so that file ends with their checksum.
checksum=$(cat "$kept"/{programs,lib}/* | sha256sum)
for program in "$kept"/programs/*; do
    { cat mk/run-prover.sh && echo "# $checksum"; } >"$kept/bin/${program##*/}"
done
chmod +x "$kept"/bin/*
ln -s ../../../../bin/why3server "$kept/usr/lib/ocaml/why3"

# Only now does it get the name that the Makefile looks for, so one that is cut short is never used.
PATH=$kept/bin:$PATH python3 proofs/runner/provers.py
[ ! -e build/provers ] || mv build/provers "$draft/old"
mv "$kept" build/provers
