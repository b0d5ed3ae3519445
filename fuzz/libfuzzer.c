/* libFuzzer's entry point. -DHARNESS chooses which inputs this binary runs. */
#include "session.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    input in = {bytes, count};
    if (next_setup(&in).harness == HARNESS)
        run_input(bytes, count);
    return 0;
}
