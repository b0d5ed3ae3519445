#!/bin/sh
# Runs the unpacked prover of this file's name, on its own libraries. See unpack-provers.sh.
self=$(readlink -f "$0")
top=${self%/bin/*}
name=${self##*/}

export FRAMAC_SHARE="$top/usr/share/frama-c" FRAMAC_LIB="$top/usr/lib/frama-c"
export FRAMAC_PLUGIN="$FRAMAC_LIB/plugins" OCAMLFIND_CONF=/dev/null
export OCAMLLIB="$top/usr/lib/ocaml" OCAMLPATH="$top/usr/lib/ocaml:$top/usr/lib/ocaml/METAS"
export WHY3DATA="$top/usr/share/why3" WHY3LIB="$top/usr/lib/ocaml/why3"
export WHY3LOADPATH="$WHY3DATA/stdlib"

# Why3 would print the folder that it was built for.
[ "$name $*" != "why3 --print-datadir" ] || exec echo "$WHY3DATA"
exec "$top/lib/loader" --library-path "$top/lib" "$top/programs/$name" "$@"
