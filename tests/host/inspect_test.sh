#!/bin/bash
# tagheap inspect. tests/tools/test_dumps.c covers each byte order, address and cut.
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
    [[ $(<out) != *"likely culprit"* ]]
}

test_an_overrun_through_the_heaps_end() {
    dump runaway
    exits 3 tagheap inspect heap.bin --json
    json "d['culprit_offset'] == 636 and not d['end_is_known']"
    exits 3 tagheap inspect heap.bin --size 0x1000 --json
    json "d['culprit_offset'] == 636 and d['capacity'] == 4096"
}

test_a_heap_among_other_bytes() {
    dump overrun
    { seq 999 | head -c 512 && cat heap.bin && seq 999; } >ram.bin
    exits 3 tagheap inspect ram.bin --json
    json "d['culprit_offset'] == 512 + 300 and d['mistake'] == 'overrun' and d['other_heaps'] == []"
    ./dumps none | cat - heap.bin <(printf 12345678) >ram.bin
    exits 3 tagheap inspect ram.bin --json
    json "d['culprit_offset'] == 4096 + 300 and [h['intact'] for h in d['other_heaps']] == [True]"
    ./dumps none | cat - <(printf 12345678) >ram.bin
    exits 0 tagheap inspect ram.bin --json
    json "d['capacity'] == 4096"
}

test_heaps_that_show_little_of_their_layout() {
    dump full
    exits 0 tagheap inspect heap.bin --json
    json "d['free_blocks'] == 0 and d['capacity'] == 4096"
    ./dumps few-blocks >heap.bin
    exits 3 tagheap inspect heap.bin --json
    json "d['culprit_offset'] == 188"
    ./dumps first-header >heap.bin
    exits 3 tagheap inspect heap.bin --json
    json "d['fault_offset'] == 184 and [c['offset'] for c in d['candidates']] == [188, 412]"
}

test_an_underrun_has_two_readings_after_a_live_block() {
    dump underrun
    exits 3 tagheap inspect heap.bin --json
    json "d['fault_offset'] == 408 and 'culprit_offset' not in d and
        [(c['offset'], c['mistake']) for c in d['candidates']] == [(300, 'overrun'), (412, 'underrun')]"
    ./dumps deep-underrun >heap.bin
    exits 3 tagheap inspect heap.bin --json
    json "'culprit_offset' not in d and 'both' in d['caveat']"
}

test_a_handle_gives_the_address_the_policy_and_the_state() {
    dump handle
    exits 3 tagheap inspect heap.bin --json
    json "d['policy'] == 'bounded' and d['state'] == 'stopped' and d['allocations'] == 5 and
        int(d['heap_address'], 16) % 16 == 4 and d['capacity'] == 4096"
    exits 2 tagheap inspect heap.bin --address 0x1004
    read -ra option < <(grep -o -e '--address .*' err)
    exits 3 tagheap inspect heap.bin "${option[@]}"
}

test_intel_hex_and_s_records_as_editors_save_them() {
    dump overrun
    for format in ihex srec; do
        objcopy -I binary -O $format --change-addresses 0x2000fc04 heap.bin plain
        { printf '\xef\xbb\xbf\n' && tr -d '\r' <plain; } >marked
        iconv -t utf-16 plain >wide
        { echo '; saved by a tool' && cat plain; } >commented
        { head -n 2 plain && sed -n '3,40p' plain | tac && sed 1,40d plain; } >shuffled
        for file in plain marked wide commented shuffled; do
            exits 3 tagheap inspect $file --json
            json "d['culprit_offset'] == 300 and d['culprit_address'] == '0x2000fd30'"
        done
        sed '5s/00\(..\r\)$/01\1/' plain | refuses "line 5: the record's checksum is wrong"
        sed '5s/....\r$//' plain | refuses "line 5: this is not a whole record"
        refuses "the file starts at 0x2000fc04" --address 512M <plain
    done
}

# core CLASS ORDER  writes heap.bin as a core file of two segments, the upper one first
core() {
    python3 -S - "$@" >heap.core <<'END'
import struct, sys
wide, order, data = sys.argv[1] == "64", sys.argv[2], open("heap.bin", "rb").read()
word, start, entry = ("Q", 64, 56) if wide else ("I", 52, 32)
out = struct.pack(f"{order}4s3B9xHHI3{word}I6H", b"\x7fELF", 1 + wide, 1 + (order == ">"), 1, 4, 40, 1,
                  0, start, 0, 0, start, entry, 2, 0, 0, 0)
for half in (2048, 0):
    place = (start + 2 * entry + half, 0x20000004 + half, 0, 2048, 2048)
    out += struct.pack(order + "II6Q", 1, 6, *place, 1) if wide else struct.pack(order + "8I", 1, *place, 6, 1)
sys.stdout.buffer.write(out + data)
END
}

test_core_files_of_either_width_and_byte_order() {
    dump overrun
    for kind in {32,64}\ {'<','>'}; do
        core "${kind% *}" "${kind#* }"
        exits 3 tagheap inspect heap.core --json
        json "d['culprit_address'] == '0x20000130' and d['capacity'] == 4096"
        head -c 3000 heap.core | refuses "the core file is cut"
    done
}

test_a_heap_with_no_handle_comes_after_one_that_has_it() {
    dump overrun
    ./dumps intact-handle | cat heap.bin - >ram.bin
    exits 0 tagheap inspect ram.bin --json
    json "d['intact'] and d['heap_offset'] == 4096 and not d['perhaps_stale'] and
        [(h['intact'], h['perhaps_stale']) for h in d['other_heaps']] == [(False, True)]"
}

# Release 1.2.0 wrote these, from tests/programs/owned.c.
test_debug_blocks_of_version_1() {
    exits 3 tagheap inspect "$root/tests/dumps/version-1-overrun.hex" --json
    json "d['mistake'] == 'overrun' and d['culprit_data_bytes'] == 10 and
        [(o['bytes'], o['blocks']) for o in d['owners']] == [(300, 3), (10, 1)]"
    exits 3 tagheap inspect "$root/tests/dumps/version-1-after-free.hex" --json
    json "d['mistake'] == 'write after free' and d['culprit_data_bytes'] == 10"
    exits 2 tagheap inspect "$root/tests/dumps/version-1-overrun.hex" --since 1
    has err "no serial numbers"
}

test_chains_tasks_and_marks() {
    g++ -g -no-pie -I"$root/build/dist" -c "$root/tests/programs/wrapped_owners.cpp"
    for frames in 1 4; do
        gcc -g -DTAGHEAP_DEBUG -DTAGHEAP_DEBUG_FRAMES=$frames -DSTAND_IN_IS_SILENT -DconfigTOTAL_HEAP_SIZE=8192 \
            -DconfigAPPLICATION_ALLOCATED_HEAP=1 -DINCLUDE_xTaskGet{CurrentTaskHandle,SchedulerState}=1 \
            -I"$root/tests/freertos" -c "$root/build/dist/heap_tagheap.c"
        g++ -no-pie wrapped_owners.o heap_tagheap.o -o program
        ./program >heap.bin 2>mark
        exits 3 tagheap inspect heap.bin --elf program --json --svg picture.svg
        json "d['culprit_owner']['function'] == 'Queue<int>::push(int const&)' and
            d['culprit_owner']['task_name'] == '<worker>' and
            [(t.get('task_name'), t['bytes']) for t in d['tasks']] == [('<worker>', 124), (None, 100)]"
        [ $frames = 1 ] || json "d['culprit_owner']['callers'][1]['function'] == 'main'"
        python3 -S -c "import xml.etree.ElementTree as x
assert 'Queue<int>::push' in ''.join(x.parse('picture.svg').getroot().itertext())"
        exits 3 tagheap inspect heap.bin --elf program --since "$(<mark)" --json
        json "[(o['function'], o['blocks']) for o in d['owners']] == [('leak()', 3)] and len(d['map']) == 3"
        exits 3 tagheap inspect heap.bin --by task
        grep -qE '^ +124 +4  <worker> \(0x' out
    done
}

test_the_rows_of_the_map_and_of_the_picture() {
    dump none
    exits 0 tagheap inspect heap.bin --svg picture.svg
    [ "$(grep -c ' bookkeeping$' out)" -eq 2 ]
    grep -o 'end">[0-9]*' picture.svg | awk -F'>' '$2 % 16 != 0 {exit 1}'
}

# Any program with an addr2line will do, so this is a debug build on the host.
test_owners_are_named_and_stay_text() {
    source=$'<a>&"$(x)\\.c' program='@a b;c'
    cp "$root/tests/programs/owned.c" "$source"
    gcc -g -no-pie -DTAGHEAP_DEBUG -DSTAND_IN_IS_SILENT -DconfigTOTAL_HEAP_SIZE=4096 \
        -DconfigAPPLICATION_ALLOCATED_HEAP=1 -I"$root/tests/freertos" "./$source" \
        "$root/build/dist/heap_tagheap.c" -o "./$program"
    "./$program" overrun >heap.bin
    exits 3 tagheap inspect heap.bin --elf "$program" --json --svg picture.svg
    json "d['culprit_owner']['function'] == 'make_name' and d['culprit_data_bytes'] == 10 and
        d['culprit_owner']['place'].endswith('>&\"\$(x)\\\\.c:16') and
        [(o['function'], o['bytes'], o['blocks']) for o in d['owners']] ==
        [('leak', 300, 3), ('make_name', 10, 1)]"
    python3 -S -c "import xml.etree.ElementTree as x; x.parse('picture.svg')"
    has picture.svg "allocated by make_name"
    "./$program" after-free >heap.bin
    exits 3 tagheap inspect heap.bin --elf "$program"
    has out "write after free, the likely culprit"
    has out "allocated by make_name"
    exits 3 env PATH=/nowhere "$root/build/tagheap" inspect heap.bin --elf "$program"
    has err "install binutils"
    has out "allocated by 0x"
    "./$program" none >heap.bin
    exits 0 tagheap inspect heap.bin
    exits 2 tagheap inspect heap.bin --elf heap.bin
    has err "not an ELF file"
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
    refuses "this is an ELF file, but a program" <dumps
    od -Ax -tx4 heap.bin | refuses "this is a listing of memory as text"
    ./dumps 1.0.0 | refuses "this is the layout of tagheap 1.0.0"
    truncate -s 5G other.bin
    exits 2 tagheap inspect other.bin
    has err "larger than any region"
}

run_tests
