#!/bin/bash
# Both FreeRTOS ports as `make dist` writes them, against the stand-in header in tests/freertos.
# shellcheck source=tests/shell.sh
. tests/shell.sh

passes_with() {
    gcc -fsanitize=undefined -fno-sanitize-recover=all -Wall -Wextra -Wconversion -Werror "$@" \
        -I"$root/tests/freertos" "$root/tests/freertos/heap.c" "${port[@]}"
    exits 0 ./a.out
}

size=-DconfigTOTAL_HEAP_SIZE='((size_t)2048)'

test_as_heap_4() {
    passes_with "$size"
}

test_up_to_kernel_11_1_a_failure_is_traced_with_its_size() {
    passes_with "$size" -DtskKERNEL_VERSION_MAJOR=11 -DtskKERNEL_VERSION_MINOR=1
}

test_as_heap_4_with_every_setting() {
    passes_with "$size" -DconfigAPPLICATION_ALLOCATED_HEAP=1 -DconfigUSE_MALLOC_FAILED_HOOK=1 \
        -DconfigHEAP_CLEAR_MEMORY_ON_FREE=1 -DportBYTE_ALIGNMENT=32
}

test_as_heap_5_whatever_the_configuration_says_of_an_array() {
    passes_with -DREGIONS
    passes_with -DREGIONS "$size"
    passes_with -DREGIONS "$size" -DconfigAPPLICATION_ALLOCATED_HEAP=1
    passes_with -DREGIONS "$size" -DTAGHEAP_FREERTOS_HEAP_5
    nm a.out >symbols
    exits 1 grep ucHeap symbols
}

test_its_recording_replays() {
    printf '%s\n' '#include <stdio.h>' '#include "tagheap_recorder.h"' \
        'void tagheap_record_line(const char *line, size_t n) { fwrite(line, 1, n, stdout); }' >put.c
    passes_with "$size" -DportBYTE_ALIGNMENT=32 -DTAGHEAP_FREERTOS_RECORD -I"$root/build/dist" put.c \
        "$root/build/dist/tagheap_recorder.c"
    mv out device.log
    exits 1 "$root/build/tagheap" worst-case device.log
    grep -qE '^peak requested bytes +700$' out
    grep -qE '^largest alignment +32$' out
    has err "requests that failed, and are left out: 2"
}

port=("$root/build/dist/heap_tagheap.c")
run_tests
port=("$root/build/dist/tagheap_freertos.c" "$root/build/libtagheap.a")
run_tests | sed -E '/^(ok|FAIL) /s/$/ two-file/'
