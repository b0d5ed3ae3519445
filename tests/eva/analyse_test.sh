#!/bin/bash
# `make analyse`.
# shellcheck source=tests/shell.sh
source tests/shell.sh
# shellcheck source=tests/eva/callers.sh
source tests/eva/callers.sh

analyse() {
    make -s -C "$root" analyse LOG="$PWD/log" "$@"
}

analysed_lines() {
    local status=0
    [[ $1 == right_* ]] || status=2
    exits $status analyse FILE="$PWD/callers.c" MAIN="$1" CPPFLAGS="$2 -DpvPortMalloc=malloc -DvPortFree=free" >&2
    sed -n 's,^\([^:]*:[0-9]*\): .*,\1,p' out | sed 's,.*/,,'
}

test_it_alarms_on_the_wrong_lines_alone() {
    cp "$root/tests/eva/callers.c" .
    judge_callers analysed_lines "$(callers)"
}

test_the_slack_is_usable_on_a_32_bit_target_at_alignment_8() {
    cp "$root/tests/eva/callers.c" .
    export MACHINE=x86_32 ALIGNMENT=8
    judge_callers analysed_lines "$(callers | grep 'slack\|heap')"
}

test_the_queue_runs_and_has_no_alarm() {
    gcc -I"$root/src" "$root/examples/message_queue.c" "$root/src/tagheap.c" -o queue
    printf 'r\1\1\1\1+\2\2\2\2\2\2\2\2!\7w' >commands
    exits 0 ./queue <commands
    [ "$(cat out)" = $'1 bytes, sum 7\n12 bytes, sum 20' ]
    exits 0 analyse FILE=examples/message_queue.c
    [ "$(cat out)" = "No alarm." ]
}

# seeded SED_SCRIPT GUILTY_TEXT CAUSE
seeded() {
    sed "$1" "$root/examples/message_queue.c" >queue.c
    exits 2 analyse FILE="$PWD/queue.c"
    has out "queue.c:$(grep -nF -m1 -- "$2" queue.c | cut -d: -f1): $3"
    has out alarm
}

test_a_seeded_overrun() {
    seeded 's/i < job->length/i <= job->length/' 'sum += ' "a read outside its block"
}

test_a_seeded_short_request() {
    seeded 's/sizeof \*made + length/& - 1/' 'memcpy(made' "a library function"
}

test_a_seeded_use_after_free() {
    seeded 's/sum = 0;/sum = tagheap_free(\&q->heap, job);/' 'i < job->length' "use of a pointer after free"
}

test_a_seeded_use_after_realloc() {
    seeded 's/\*link = longer;/(*link)->next = NULL;/' '(*link)->next = NULL' "use of a pointer after free, realloc"
}

test_a_seeded_double_free() {
    seeded 's/tagheap_free(&q->heap, job);/&\n    & \/* again *\//' again "use of a pointer after free"
}

test_a_seeded_foreign_pointer() {
    seeded 's/heap, job)/heap, job->body)/' 'job->body)' "a foreign pointer"
}

test_a_seeded_read_of_memory_never_written() {
    seeded '/memcpy(longer/d' 'sum += ' "a read of memory never written"
}

test_a_seeded_unchecked_null() {
    seeded 's/if (made == NULL)/if (0)/' 'made->next = NULL' "a write outside its block, or through NULL"
}

test_an_unfinished_analysis_is_no_pass() {
    exits 2 analyse FILE=examples/message_queue.c TIMEOUT=0.1
    has out "did not finish"
    echo 'int main(void) { return }' >broken.c
    exits 2 analyse FILE="$PWD/broken.c"
    has out "broken.c:1"
    has out "No verdict"
    echo 'int other(void) { return 0; }' >headless.c
    exits 2 analyse FILE="$PWD/headless.c"
    has out "entry point"
    echo 'static void f(volatile int n) { if (n) f(n); } int main(void) { f(1); }' >recursive.c
    exits 2 analyse FILE="$PWD/recursive.c"
    has out "No verdict"
}

test_a_function_that_it_cannot_see_is_no_pass() {
    echo 'void send(void); int main(void) { send(); }' >main.c
    echo 'void send(void) {}' >send.c
    exits 2 analyse FILE="$PWD/main.c"
    has out "main.c:1: send has no body"
    exits 0 analyse FILE="$PWD/main.c $PWD/send.c"
}

test_a_failed_assertion_is_an_alarm() {
    printf '#include <assert.h>\nint main(int count) {\n    assert(count == 1);\n}\n' >asserts.c
    exits 2 analyse FILE="$PWD/asserts.c"
    has out "asserts.c:3: "
    has out "1 alarm."
}

test_file_names_stay_text() {
    exits 2 analyse
    has err "FILE=app.c"
    exits 2 analyse FILE=missing.c
    has err "cannot read the file 'missing.c'"
    touch a,b.c
    exits 2 analyse FILE="$PWD/a,b.c"
    has err comma
    local name="$PWD/it's my; \$(shell touch ran) app.c"
    printf '\xef\xbb\xbfint main(void) {\r\n    int *p = 0;\r\n    return *p;\r\n}\r\n' >"$name"
    exits 2 analyse FILE="$name"
    has out "app.c:3: a read outside"
    [ ! -e ran ] && [ ! -e "$root/ran" ]
}

run_tests
