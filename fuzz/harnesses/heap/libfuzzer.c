/* libFuzzer's entry point. -DHARNESS chooses which inputs this binary runs. */
#include <stdio.h>

#include "run.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count);

static unsigned long long inputs_run;

/* libFuzzer's own total includes the inputs of other harnesses, which are passed over. */
__attribute__((destructor)) static void print_totals(void)
{
    fprintf(stderr, "harness ran %llu inputs and %llu calls\n", inputs_run, calls_made());
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    input in = {bytes, count};
    if (next_setup(&in).harness == HARNESS)
        inputs_run += run_input(bytes, count);
    return 0;
}
