#!/bin/bash
# The tool behind `make bound`, on listings whose answers are known.
# shellcheck source=tests/shell.sh
. tests/shell.sh

# Each argument is an instruction, at addresses 1, 2, 3 ... in hexadecimal; or a label, with a colon.
listing() {
    local text address=1
    for text; do
        if [[ $text == *: ]]; then
            printf '%08x <%s>:\n' $address "${text%:}"
        else
            printf '%8x:\t%s\n' $((address++)) "${text/ /$'\t'}"
        fi
    done >listing
}

bound() { "$root/build/cortex/bound" f <listing; }

test_thumb_takes_the_longer_branch_and_follows_calls() {
    listing f: "push {r4, lr}" "cbz r0, 6 <f+0x5>" "sub sp, #16" "bl 8 <g>" "add sp, #16" \
        "pop {r4, pc}" ".word 0x1fffff00" \
        g: "stmdb sp!, {r4, r8, lr}" "bls.n b <g+0x3>" "movs r0, #1" "ldmia.w sp!, {r4, r8, pc}"
    exits 0 bound
    has out " 10 instructions and  36 bytes"
}

test_rv32_follows_a_tail_call_and_a_backward_branch_that_is_no_loop() {
    listing f: "add sp,sp,-32" "bltu a0,a1,5 <f+0x4>" "add sp,sp,32" "j 7 <g>" "jal 7 <g>" \
        "j 3 <f+0x2>" g: "add sp,sp,-16" "add sp,sp,16" ret
    exits 0 bound
    has out " 12 instructions and  48 bytes"
}

test_a_loop_or_recursion_fails() {
    listing f: "subs r0, #1" "bne.n 1 <f>" "bx lr"
    exits 1 bound
    has err "there is a cycle, at 1 in f"
    listing f: "jal 1 <f>" ret
    exits 1 bound
    has err "there is a cycle"
}

test_paths_into_an_omitted_function_and_the_retry_of_an_exchange_are_left_out() {
    listing f: "ldrex r3, [r0]" "strex r2, r0, [r0]" "cmp r2, #0" "bne.n 1 <f>" "cbz r3, 8 <f+0x7>" \
        "bl 9 <g.part.0>" "nop" "bx lr" g.part.0: "b.n 9 <g.part.0>"
    exits 1 bound
    exits 0 "$root/build/cortex/bound" -g f <listing
    has out "  6 instructions"
}

test_what_cannot_be_followed_fails() {
    for text in "blx r3" "bx r3" "tbb [pc, r0]" "mov pc, r1" "ldr.w pc, [r2]" "jalr a5" "jr a5" \
        "bl 99 <elsewhere>" "mov sp, r7" "sub sp,sp,a0" ".word 0x0" \
        "le lr, 1 <f>" "wls lr, r1, 2 <f+0x1>" "letp lr, 1 <f>" "bf 2, 1 <f>" "cm.popret {ra},16" \
        "ldmia r0, {r4, pc}" "mret" "svc 0" "movsy r0, r1"; do
        listing f: "$text" "bx lr"
        exits 1 bound
        has err "bound: cannot"
    done
}

run_tests
