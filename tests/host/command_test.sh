#!/bin/bash
# The tagheap command and its trace reader, under the sanitizers.
# shellcheck source=tests/shell.sh
. tests/shell.sh

sample() { printf '%s\n' 400 3 6 1 'a 0 100' 'a 1 200' 'r 0 300' 'f 1' 'a 2 50' 'f 0'; }

# Standard input must replay exactly as the sample does.
reads_like_the_sample() {
    tagheap replay - --size 4K >got
    cmp got expected
}

# refuses TEXT MESSAGE
refuses() {
    printf '%b' "$1" >bad.rep
    exits 2 tagheap replay bad.rep
    has err "bad.rep:$2"
}

test_statistics_and_map() {
    sample >t.rep
    exits 0 tagheap replay t.rep --size 4K --map --json
    json "d['completed'] and d['capacity'] == 4096 and d['peak_requested_bytes'] == 500 and
        d['used_bytes'] == 56 and d['checker_runs'] == 6 and d['map_line'] == 7 and
        sum(r['bytes'] for r in d['map']) == 4096 and
        [(r['kind'], r['bytes']) for r in d['map'][1:6:2]] ==
            [('free', 104), ('live', 200), ('live', 312)]"
    exits 0 tagheap replay t.rep --at 5 --alignment 8
    has out "Memory map after line 5"
    has out "104  live"
    has out "costs 8 bytes of bookkeeping"
}

test_files_as_users_save_them() {
    sample | tagheap replay - --size 4K >expected
    sample | sed 's/$/  \r/' | reads_like_the_sample
    sample | tr '\n' '\r' | reads_like_the_sample
    sample | sed G | reads_like_the_sample
    sample | tr 'a-z ' 'A-Z\t' | reads_like_the_sample
    sample | sed 's/ /\xc2\xa0/' | reads_like_the_sample
    sample | sed '1i # caf\xe9' | sed 's/$/ # note/' | reads_like_the_sample
    sample | tail -n 6 | head -c -1 | reads_like_the_sample
    sample | sed '1s/.*/99999999999999999999999/; 2,3s/.*/9000000000/; 4s/.*/0.5/' |
        reads_like_the_sample
    sample | sed 's/^\([arf]\) 1/\1 18446744073709551615/' | reads_like_the_sample
    sample | sed 's/^a 1/r 1/; s/^a 2/a 1/' | reads_like_the_sample
    for encoding in UTF-8 UTF-16LE UTF-16BE; do
        sample | iconv -t $encoding | reads_like_the_sample
        sample | sed '1s/^/\xef\xbb\xbf/' | iconv -f UTF-8 -t $encoding | reads_like_the_sample
    done
}

test_null_zero_and_missing_sizes() {
    printf '%s\n' 'f -1' 'a 0 0' 'f 0' 'a 1 40' 'a 2' 'a 3' 'r 1 0' >t.rep
    exits 0 tagheap replay t.rep --json
    json "d['used_bytes'] == 88 and d['live_blocks'] == 3 and d['failed_requests'] == 0"
    has err "t.rep:5: warning: no size"
    [ "$(wc -l <err)" -eq 1 ]
}

test_malformed_lines_are_named() {
    refuses 'a 0 8\nx 1 2\n' '2: expected'
    refuses 'a 0 8\n\na 1 -5\n' '3: the size "-5"'
    refuses 'a 0 8k\n' '1: the size "8k"'
    refuses 'a 0 18446744073709551616\n' '1: the size "18446744073709551616" does not fit'
    refuses 'a\n' '1: the id is missing'
    refuses 'a 0\n' '1: the size is missing'
    refuses 'a 0 8 9\n' '1: unexpected "9"'
    refuses 'a 0 8 align=24\n' '1: the alignment 24 is not a power of two'
    refuses 'a 0 8 align=4294967296\n' '1: the alignment 4294967296 is above the limit'
    refuses 'a 0 8\nr 0 9 align=64\n' '2: unexpected "align=64"'
    refuses 'x a 0 8\na 1 8\n' '1: expected'
    refuses 'a 0 8\na 0x10 8\na 2 8\n' '2: the id "0x10"'
    refuses 'a 0 8\na 1,8\n' '2: the id "1,8"'
    refuses 'a 0 8\na 0 8\n' '2: id 0 is still live, from line 1'
    refuses 'a 0 8\nf 0\nf 0\n' '3: id 0 is not live'
    refuses '1\n2\n3\n4\n5\n' '5: expected'
    refuses 'a 0 8\n\033[2J\n' '2: a control character'
    refuses '' '1: the trace has no calls'
    exits 2 tagheap replay <(yes 1 | tr -d '\n')
    has err "1: the line is too long"
}

test_a_failed_allocation_names_its_line() {
    printf '%s\n' 'a 0 1000' 'a 1 1000' 'f 0' 'a 2 36000000000' >t.rep
    exits 1 tagheap replay t.rep --size 4096
    has err "t.rep:4: cannot allocate 36000000000 bytes: 2864 bytes are free"
    has err "largest free block is 1864"
    exits 1 tagheap size t.rep --json
    json "all(p['size'] is None for p in d['policies'])"
    has err "t.rep:4:"
}

test_size_finds_the_edge() {
    head -n 2000 "$root/bench/traces/lua.rep" >t.rep
    exits 0 tagheap size t.rep --alignment 8
    awk '/%$/ {print $1, $3}' out >sizes
    [ "$(wc -l <sizes)" -eq 5 ]
    while read -r policy size; do
        exits 0 tagheap replay t.rep --alignment 8 --policy "$policy" --size "$size"
        exits 1 tagheap replay t.rep --alignment 8 --policy "$policy" --size $((size - 8))
    done <sizes
}

test_the_safe_size_holds_where_a_larger_region_fails() {
    printf '%s\n' 'a 0 1300' 'a 1 600' 'a 2 1600' 'f 1' 'a 3 300' 'f 0' 'a 4 1900' >t.rep
    exits 0 tagheap size t.rep --alignment 8 --policy best --json
    json "[(p['size'], p['safe_size']) for p in d['policies']] == [(4088, 5736)]"
    exits 1 tagheap replay t.rep --alignment 8 --policy best --size 5720
    exits 0 tagheap replay t.rep --alignment 8 --policy best --size 5736
}

test_alignment_counts_toward_the_size() {
    for id in 0 1 2 3 4 5 6; do echo "a $id 64 align=4096"; done >t.rep
    exits 0 tagheap size t.rep --json
    json "all(28 * 1024 < p['size'] <= p['safe_size'] < 30 * 1024 for p in d['policies'][:2])"
    echo 'a 0 64 align=268435456' >t.rep
    exits 0 tagheap size t.rep --policy first --json
    json "2 ** 28 < d['policies'][0]['safe_size'] < 1.01 * 2 ** 28"
}

test_the_worst_case_from_a_trace_or_three_numbers() {
    sample | tagheap worst-case - --json --alignment 8 >expected
    exits 0 tagheap worst-case --live 500 --smallest 50 --largest 300 --json --alignment 8
    cmp out expected
    # M = 80, m = 8, n = 39, K = 10; and g = 38, or 42 under bounded fit: 343, 509 and 553 units.
    json "[(p['without_realloc'], p['with_realloc']) for p in d['policies']] ==
        [(2984, 4336), (4696, 4696)]"
    exits 1 tagheap worst-case --live 1G --smallest 1 --largest 1M
    has out "over 4 GiB"
}

test_the_picture_shows_a_peak_of_one_call_and_the_failure() {
    awk 'BEGIN {for (i = 0; i < 5003; i++) printf "a 0 %d\nf 0\n", i == 1234 ? 60000 : 8}' >t.rep
    exits 0 tagheap replay t.rep --size 64K --svg picture.svg
    has picture.svg "peak: 60000 bytes, line 2469"
    grep -qE 'height="3[23][0-9]" fill="#1f4e85"' picture.svg
    { printf 'a 1 30000\na 2 40000\n' && cat t.rep; } >early.rep
    exits 1 tagheap replay early.rep --size 64K --svg picture.svg
    has picture.svg "line 2 fails"
    grep -qE 'width="16" height="16[0-9]" fill="#1f4e85"' picture.svg
    exits 1 tagheap replay early.rep --size 1K --svg picture.svg
    has picture.svg "line 1 fails"
}

test_file_names_stay_text() {
    local name=$'<b>&"\\\x01\xff\xc3\xa9.rep'
    sample >"$name"
    exits 0 tagheap replay "$name" --json --svg picture.svg
    json "d['trace'] == '<b>&\"\\\\\\x01\\ufffd\\xe9.rep'"
    python3 -S -c "import xml.etree.ElementTree as x
tags = [e.tag.split('}')[1] for e in x.parse('picture.svg').iter()]
assert set(tags) == {'svg', 'rect', 'text'} and tags.count('rect') > 12"
}

test_mistakes_in_the_options() {
    sample >t.rep
    for mistake in "" "draw t.rep" "replay" "replay t.rep t.rep" "replay absent.rep" "replay ." \
        "worst-case"{," --live 9"," t.rep --live 9"," --live 9 --smallest 1 --largest 10"} \
        inspect{," t.rep --at 3"," t.rep --address 2000"} "size t.rep --map" "replay t.rep --"{policy=next,size=5X,size=8G,size=100,size,at=0,at=99} \
        "replay t.rep --"{frob,alignment=4,svg=t.rep,svg=absent/x.svg}; do
        read -ra arguments <<<"$mistake"
        exits 2 tagheap "${arguments[@]}"
        [ -s err ]
    done
    sample | cmp - t.rep
    exits 0 tagheap --help
    has out "Exit status"
    exits 0 tagheap --version
    has out "tagheap 1."
}

run_tests
