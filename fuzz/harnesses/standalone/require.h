/* How the harnesses in this folder, each a program of its own, fail an input. */
#ifndef FUZZ_REQUIRE_H
#define FUZZ_REQUIRE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include "oracles/listing.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count);

static inline void require(bool condition, const char *claim)
{
    if (!condition) {
        fprintf(stderr, "Not true of this input: %s\n", claim);
        abort();
    }
}

#endif
