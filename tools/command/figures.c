/* Figures, as text or as JSON. */
#include <inttypes.h>

#include "command.h"

void print_key(const char *key, const char *value)
{
    int width = 0;
    for (; key[width] != '\0'; width++)
        putchar(key[width] == '_' ? ' ' : key[width]);
    printf("%*s\n", 34 - width, value);
}

void print_figure(const options *given, const char *key, uint64_t value)
{
    char digits[24];
    snprintf(digits, sizeof digits, "%" PRIu64, value);
    if (given->json)
        printf(",\n  \"%s\": %s", key, digits);
    else
        print_key(key, digits);
}

void print_reading(const trace *played)
{
    printf(",\n  \"format\": \"%s\",\n  \"skipped_lines\": %" PRIu64
           ",\n  \"frees_with_no_allocation\": %" PRIu64,
           played->format, played->skipped_lines, played->unmatched_frees);
    printf(",\n  \"unread_calls\": %" PRIu64, played->unread_calls);
}

int print_verdict(const options *given, const trace *played, bool fits, const char *advice)
{
    if (given->json) {
        printf(",\n  \"safe_to_ship\": %s", fits && played->doubt == NULL ? "true" : "false");
        if (played->doubt != NULL)
            printf(",\n  \"doubt\": {\"line\": %" PRIu64 ", \"cause\": \"%s\", \"remedy\": \"%s\"}",
                   played->doubt_line, played->doubt, played->remedy);
        printf("\n}\n");
    } else if (played->doubt != NULL) {
        printf(
            "\nNo size is safe: at line %" PRIu64
            ", %s.\nThese figures are for the calls that were read, and so are lower bounds.\n%s\n",
            played->doubt_line, played->doubt, played->remedy);
    } else if (fits) {
        fputs(advice, stdout);
    }
    fflush(stdout);
    return fits && played->doubt == NULL ? EXIT_COMPLETED : EXIT_NO_ROOM;
}
