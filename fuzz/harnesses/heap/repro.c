/* Replays saved inputs of any heap harness, without libFuzzer. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "oracles/report.h"
#include "run.h"

enum { MAX_INPUT = 1 << 20 };

/* Exits with status 2 unless the file is an input that this build knows, or `may_be_foreign`. */
static input read_input(const char *path, bool may_be_foreign)
{
    static uint8_t bytes[MAX_INPUT + 1];
    FILE *file = fopen(path, "rb");
    input whole = {bytes, file != NULL ? fread(bytes, 1, sizeof bytes, file) : 0};
    input header = whole;
    setup config = next_setup(&header);
    const char *problem = NULL;
    if (file == NULL || ferror(file))
        problem = strerror(errno);
    else if (whole.left > MAX_INPUT)
        problem = "longer than 1 MiB, so not a fuzz input";
    else if (!is_known(&config) && !may_be_foreign)
        problem = "not a fuzz input, or one of a later format version";
    if (problem != NULL) {
        fprintf(stderr, "repro: %s: %s\n", path, problem);
        exit(2);
    }
    fclose(file);
    return whole;
}

static bool replay(const char *path, bool may_be_foreign)
{
    input in = read_input(path, may_be_foreign);
    limit_time();
    return run_input(in.bytes, in.left);
}

int main(int argc, char **argv)
{
    if (argc == 3 && strcmp(argv[1], "--explain") == 0) {
        narrate();
        printf("Calls in %s, at alignment %d:", argv[2], (int)TAGHEAP_ALIGNMENT);
        replay(argv[2], false);
        printf("\n\nNo failure.\n");
        return 0;
    }
    if (argc == 3 && strcmp(argv[1], "--harness") == 0) {
        static const char *const names[] = {"calls", "damage", "mistakes"};
        input in = read_input(argv[2], false);
        puts(names[next_setup(&in).harness]);
        return 0;
    }
    if (argc < 2) {
        fprintf(stderr, "usage: repro FILE... [--of-any-harness FILE...]\n"
                        "       repro --explain FILE | repro --harness FILE\n");
        return 2;
    }
    int replayed = 0;
    bool may_be_foreign = false;
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--of-any-harness") == 0)
            may_be_foreign = true;
        else
            replayed += replay(argv[i], may_be_foreign);
    }
    printf("%d inputs replayed, none failed\n", replayed);
    return 0;
}
