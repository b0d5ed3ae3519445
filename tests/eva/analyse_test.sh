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

# with_block STATEMENT [DECLARATION]  app.c runs it with p, a block of 8 bytes
with_block() {
    printf '%s\n' '#include <'{stdio,time,tagheap,unistd}'.h>' 'static char region[512];' "${2:-}" \
        'int main(void) { tagheap heap; tagheap_init(&heap, region, sizeof region, TAGHEAP_FIRST_FIT);' \
        'char *p = tagheap_alloc(&heap, 8); if (p == NULL) return 0;' "$1" '}' >app.c
}

test_a_write_that_no_contract_bounds_is_no_pass() {
    for call in 'sprintf(p, "%d", 1)' 'scanf("%s", p)' 'receive(p, 9)'; do
        with_block "$call;" '/*@ assigns to[0 .. n - 1] \from n; */ void receive(char *to, int n);'
        exits 2 analyse FILE="$PWD/app.c"
        has out "nothing bounds what ${call%%(*} writes"
        has out "No verdict"
    done
}

test_a_write_that_a_contract_bounds_gets_a_verdict() {
    with_block 'int n; snprintf(p, 8, "%d", 1); scanf("%d", &n); read(0, p, 8); time(NULL);'
    exits 0 analyse FILE="$PWD/app.c"
    with_block 'snprintf(p, 9, "%d", 123456789);'
    exits 2 analyse FILE="$PWD/app.c"
    has out "1 alarm."
}

test_comparing_a_block_with_its_region_is_no_pass() {
    for test in 'p >= region && p < region + 512' 'p == region + 160' 'is_at(p, region + 160)' \
        '(uintptr_t)p != (uintptr_t)&region[160]'; do
        with_block "if (($test) == 7) p[8] = 0;" 'static int is_at(char *a, char *b) { return a == b; }'
        exits 2 analyse FILE="$PWD/app.c"
        has out "cannot tell the result"
        has out "No verdict"
    done
}

test_the_manuals_split_works_and_says_so_where_it_cannot_stand() {
    local loop='for (;;) { size_t n = in % 8; /*@ split n; */ ; char *q = tagheap_alloc(&heap, n), i = 0;
        for (; q != NULL && i < n; i++) q[i] = 0; tagheap_free(&heap, q); }'
    with_block "$loop" 'volatile unsigned in;'
    exits 0 analyse FILE="$PWD/app.c"
    with_block "${loop/ ; / }" 'volatile unsigned in;'
    exits 2 analyse FILE="$PWD/app.c"
    has out "stands before a declaration"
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
