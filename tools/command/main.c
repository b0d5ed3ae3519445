#include <errno.h>
#include <unistd.h>

#include "command.h"
#include "trace/trace.h"

static int run_on_a_trace(options *given)
{
    trace loaded = {0};
    if (given->path != NULL && !load_trace(&loaded, given->path))
        return EXIT_BAD_INPUT;
    if (given->engine == NULL)
        given->engine = loaded.device_alignment == 8 ? &engine_8 : &engine_16;
    replay_plan plan = {&loaded, given->engine, given->policy, false,
                        isatty(STDERR_FILENO) ? show_progress : NULL};
    demand most =
        given->path != NULL && given->command != REPLAY ? demand_of(&loaded) : given->most;
    int status = given->command == REPLAY ? run_replay(given, &plan)
                 : given->command == SIZE ? run_size(given, &plan, &most)
                                          : run_worst_case(given, &loaded, &most);
    free_trace(&loaded);
    return status;
}

int main(int argc, char **argv)
{
    options given = parse_options(argc, argv);
    int status = given.command == INSPECT ? run_inspect(&given) : run_on_a_trace(&given);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        fprintf(stderr, "tagheap: cannot write the output: %s\n", strerror(errno));
        return EXIT_BAD_INPUT;
    }
    return status;
}
