#include <errno.h>
#include <unistd.h>

#include "command.h"

int main(int argc, char **argv)
{
    options given = parse_options(argc, argv);
    trace loaded;
    if (!load_trace(&loaded, given.path))
        return EXIT_BAD_INPUT;
    replay_plan plan = {&loaded, given.engine, given.policy, false,
                        isatty(STDERR_FILENO) ? show_progress : NULL};
    int status = given.command == REPLAY ? run_replay(&given, &plan) : run_size(&given, &plan);
    free_trace(&loaded);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        fprintf(stderr, "tagheap: cannot write the output: %s\n", strerror(errno));
        return EXIT_BAD_INPUT;
    }
    return status;
}
