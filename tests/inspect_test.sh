#!/bin/bash
# tagheap inspect. tests/sizing/test_dumps.c covers each byte order, address and cut.
# shellcheck source=tests/shell.sh
. tests/shell.sh

dump() {
    gcc -DTAGHEAP_ALIGNMENT=8 -I"$root/src" "$root/tests/programs/dumps.c" "$root/src/tagheap.c" -o dumps
    ./dumps "$1" >heap.bin
}

test_an_intact_dump() {
    dump none
    exits 0 tagheap inspect - --json <heap.bin
    json "d['intact'] and d['alignment'] == 8 and d['used_bytes'] == 416 and d['free_blocks'] == 2 and
        sum(r['bytes'] for r in d['map']) == d['capacity'] == 4096"
}

test_damage_is_given_in_the_devices_addresses() {
    dump overrun
    exits 3 tagheap inspect heap.bin --address 0x20000004 --json --svg picture.svg
    json "d['culprit_offset'] == d['map'][3]['offset'] and d['used_bytes'] == 416 and
        int(d['fault_address'], 16) == 0x20000004 + d['culprit_offset'] + 104"
    has picture.svg "bad word at 0x2000"
    python3 -S -c "import xml.etree.ElementTree as x; x.parse('picture.svg')"
    ./dumps after-free >heap.bin
    exits 3 tagheap inspect heap.bin
    has out "suspect a write after free"
    ./dumps runaway >heap.bin
    exits 2 tagheap inspect heap.bin
    has err "give --size 4096"
    exits 3 tagheap inspect heap.bin --size 4096 --json
    json "d['fault_offset'] > 0"
}

# refuses MESSAGE [OPTION...]  of standard input
refuses() {
    cat >other.bin
    exits 2 tagheap inspect other.bin "${@:2}"
    has err "other.bin: $1"
}

test_other_files_are_refused_by_name() {
    dump none
    head -c 3000 heap.bin | refuses "the dump is cut: it has 3000 bytes"
    head -c 100 heap.bin | refuses "the dump is cut"
    refuses "the dump is cut: it has 4096 bytes, of a region of 8192" --size 8K <heap.bin
    refuses "the options do not match the dump's layout: alignment 8" --alignment 16 <heap.bin
    tail -c 3000 heap.bin | refuses "this is not tagheap's layout"
    head -c 4096 /dev/zero | refuses "this is not tagheap's layout"
    refuses "this is an ELF file" <dumps
    objcopy -I binary -O ihex heap.bin heap.hex
    refuses "this is Intel HEX" <heap.hex
    ./dumps 1.0.0 | refuses "this is the layout of tagheap 1.0.0"
    truncate -s 5G other.bin
    exits 2 tagheap inspect other.bin
    has err "larger than any region"
}

run_tests
