#!/bin/bash
# new-system.sh RELEASE  makes a new Debian of that release under $TMPDIR, gives it only make and
# the sources, runs the README's commands and `make ports` there, and removes it.
set -euo pipefail

make -s dist
version=$(sed -n 's/^#define TAGHEAP_VERSION "\(.*\)"/\1/p' src/tagheap.h)
hooks=("--customize-hook=upload build/dist/tagheap-$version.tar.gz /sources.tar.gz"
    "--chrooted-customize-hook=tar -xzf /sources.tar.gz")
for goal in check ports verify; do
    hooks+=("--chrooted-customize-hook=env -i PATH=/usr/sbin:/usr/bin HOME=/root \
        DEBIAN_MIRROR=\"\${DEBIAN_MIRROR:-}\" make -C /tagheap-$version deps $goal")
done
mmdebstrap --variant=minbase --include=make "${hooks[@]}" "$1" /dev/null ${DEBIAN_MIRROR:+"$DEBIAN_MIRROR"}
echo "All three passed on a new Debian $1."
