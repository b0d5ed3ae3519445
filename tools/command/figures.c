/* Figures, as text or as JSON. */
#include <inttypes.h>

#include "command.h"

void print_word(const options *given, const char *key, const char *value)
{
    if (given->json || value == NULL) {
        json_text(key, value);
        return;
    }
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
        json_number(key, value);
    else
        print_word(given, key, digits);
}

void print_reading(const options *given, const trace *played)
{
    json_text("trace", given->name);
    json_text("format", played->format);
    json_number("skipped_lines", played->skipped_lines);
    json_number("frees_with_no_allocation", played->unmatched_frees);
    json_number("unread_calls", played->unread_calls);
    json_bool("is_of_a_debug_build", played->build.lead != 0);
}

int print_verdict(const options *given, const trace *played, bool fits, const char *advice)
{
    if (given->json) {
        json_bool("safe_to_ship", fits && played->doubt == NULL);
        if (played->doubt != NULL) {
            json_object("doubt");
            json_number("line", played->doubt_line);
            json_text("cause", played->doubt);
            json_text("remedy", played->remedy);
            json_end();
        }
        json_end();
    } else if (played->doubt != NULL) {
        printf(
            "\nNo size is safe: at line %" PRIu64
            ", %s.\nThese figures are for the calls that were read, and so are lower bounds.\n%s\n",
            played->doubt_line, played->doubt, played->remedy);
    } else if (fits) {
        fputs(advice, stdout);
        if (played->build.lead != 0)
            puts("These sizes are for the debug build that was recorded, whose blocks are larger.");
    }
    fflush(stdout);
    return fits && played->doubt == NULL ? EXIT_COMPLETED : EXIT_NO_ROOM;
}
