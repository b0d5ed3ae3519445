#!/bin/bash
# Runs the commands of docs/walkthrough.md in a copy of the project.
# shellcheck source=tests/shell.sh
. tests/shell.sh

page=$root/docs/walkthrough.md

test_the_commands_print_what_the_page_shows() {
    cp -r "$root"/{Makefile,mk,src,spec,proofs,ports,tools,fuzz,tests,corpus,docs,examples} .
    # shellcheck disable=SC2016
    awk '/^```$/ {on = 0} on; /^```sh$/ {on = 1}' "$page" >commands
    exits 0 bash -c 'bash commands 2>&1'
    # The fuzzer's calls and numbers vary. The other lines do not.
    # shellcheck disable=SC2016
    gather awk '/^```/ {on = last == "```" && $0 == "```"; last = $0; next}
        on && /[a-z]/ && (!/[0-9]/ || /^src/); {last = ""}' "$page"
    for line in "${cases[@]}"; do
        has out "$line"
    done
    grep -q '^From [0-9][0-9][0-9]* bytes to [0-9][0-9]\?\.' out
    tail -n 1 out | grep -qE '^([0-9]+) of \1 goals proved'
    cmp src/blocks/merge.h "$root/src/blocks/merge.h"
}

run_tests
