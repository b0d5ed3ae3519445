#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "policy_names.h"
#include "test.h"

enum { MAX_TESTS = 128, HANG_SECONDS = 120, IMPATIENT_SECONDS = 5 };

static struct {
    const char *name;
    test_body *body;
    int policies;
} tests[MAX_TESTS];
static int test_count;

void register_test(const char *name, test_body *body, int policies)
{
    if (test_count == MAX_TESTS)
        abort();
    tests[test_count].name = name;
    tests[test_count].body = body;
    tests[test_count++].policies = policies;
}

void fail_test(const char *file, int line, const char *claim)
{
    fprintf(stderr, "%s:%d: not true: %s\n", file, line, claim);
    _exit(1);
}

static bool passes(test_body *body, tagheap_policy policy, unsigned seconds)
{
    fflush(stdout);
    pid_t child = fork();
    if (child == 0) {
        alarm(seconds);
        body(policy);
        _exit(0);
    }
    int status = 1;
    return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

int main(int argc, char **argv)
{
    bool impatient = argc == 2 && strcmp(argv[1], "--first-failure") == 0;
    int failed = 0;
    for (int i = 0; i < test_count; i++) {
        for (int policy = 0; policy < tests[i].policies && !(impatient && failed); policy++) {
            bool ok = passes(tests[i].body, (tagheap_policy)policy,
                             impatient ? IMPATIENT_SECONDS : HANG_SECONDS);
            printf("%s %s %s\n", ok ? "ok" : "FAIL", tests[i].name,
                   tests[i].policies > 1 ? policy_name((tagheap_policy)policy) : "");
            failed += !ok;
        }
    }
    return failed != 0;
}
