/* Makes one of three bugs, as -DBUG says. The default hook must stop the program at it. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void on_abort(int number)
{
    _Exit(100 + number);
}

// NOLINTBEGIN(clang-analyzer-*)
int main(void)
{
    signal(SIGABRT, on_abort);
    char *volatile block = malloc(24);
    puts("before the bug");
    fflush(stdout);
    if (BUG == 'o')
        memset(block, 'x', 28);
    free(block);
    if (BUG == 'd')
        free(block);
    if (BUG == 'w') {
        memset(block, 'x', 8);
        block = malloc(24);
    }
    return 0;
}
// NOLINTEND(clang-analyzer-*)
