/* Figures, as text or as JSON. */
#include <inttypes.h>

#include "command.h"

void print_figure(const options *given, const char *key, uint64_t value)
{
    if (given->json) {
        printf(",\n  \"%s\": %" PRIu64, key, value);
        return;
    }
    int width = 0;
    for (; key[width] != '\0'; width++)
        putchar(key[width] == '_' ? ' ' : key[width]);
    printf("%*" PRIu64 "\n", 34 - width, value);
}

void print_reading(const trace *played)
{
    printf(",\n  \"format\": \"%s\",\n  \"skipped_lines\": %" PRIu64
           ",\n  \"frees_with_no_allocation\": %" PRIu64,
           played->format, played->skipped_lines, played->unmatched_frees);
}
