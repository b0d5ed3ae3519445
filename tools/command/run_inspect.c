/* tagheap inspect */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "command.h"

static const char too_large[] = "it is larger than any region: the limit is 4 GiB less 64 KiB";

/* NULL, or what went wrong. */
static const char *read_all(FILE *file, uint8_t **bytes, size_t *size)
{
    struct stat status;
    if (fstat(fileno(file), &status) == 0 && (uint64_t)status.st_size > TAGHEAP_MAX_REGION)
        return too_large;
    for (uint64_t capacity = 1 << 16; !feof(file); capacity *= 2) {
        uint8_t *larger = capacity <= SIZE_MAX ? realloc(*bytes, (size_t)capacity) : NULL;
        if (larger == NULL)
            return strerror(ENOMEM);
        *bytes = larger;
        *size += fread(larger + *size, 1, (size_t)capacity - *size, file);
        if (ferror(file))
            return strerror(errno);
        if (*size > TAGHEAP_MAX_REGION)
            return too_large;
    }
    return NULL;
}

static const char *load(const char *path, uint8_t **bytes, size_t *size)
{
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (file == NULL)
        return strerror(errno);
    const char *problem = read_all(file, bytes, size);
    fclose(file);
    return problem;
}

static void print_place(const options *given, const char *key, size_t offset)
{
    if (given->json)
        printf(",\n  \"%s_offset\": %zu", key, offset);
    if (given->json && given->has_address)
        printf(",\n  \"%s_address\": \"0x%08" PRIx64 "\"", key, given->address + offset);
    else if (given->has_address)
        printf("0x%08" PRIx64 " (offset %zu)", given->address + offset, offset);
    else if (!given->json)
        printf("offset %zu", offset);
}

/* A field that is left out if it has no value. */
static void print_word(const options *given, const char *key, const char *value)
{
    if (value != NULL && given->json) {
        printf(",\n  \"%s\": ", key);
        print_json_string(stdout, value);
    } else if (value != NULL) {
        print_key(key, value);
    }
}

static void print_fault_as_text(const options *given, const dump_report *report, const owners *list)
{
    if (report->fault_offset != 0) {
        printf("The bad word is at ");
        print_place(given, "", report->fault_offset);
        printf(", and holds 0x%08" PRIx32 ".\n%s", report->fault_word,
               report->fault_in == FREE
                   ? "It lies in a free block, so suspect a write after free.\n"
                   : "");
    }
    if (report->mistake != NULL) {
        printf("The block that made this %s, the likely culprit, is at ", report->mistake);
        print_place(given, "", report->culprit_offset + report->culprit.lead);
        printf(", with %zu bytes.\n",
               list->culprit != NULL ? report->culprit.size : report->culprit_bytes);
    }
    if (list->culprit != NULL) {
        printf("It was allocated by ");
        print_owner(stdout, list->culprit, print_plain_text);
        printf(given->elf != NULL ? ".\n" : ". For names, give the program with --elf.\n");
    }
    if (report->caveat != NULL)
        puts(report->caveat);
    if (report->mistake == NULL)
        printf("The evidence names no culprit.\n");
    if (!given->has_address)
        printf("For the device's addresses, give that of the file's first byte with --address.\n");
}

static void print_json_owner(const options *given, const owner *one)
{
    printf("{\"address\": \"0x%08" PRIx64 "\", \"bytes\": %zu, \"blocks\": %zu", one->address,
           one->bytes, one->blocks);
    print_word(given, "function", one->function);
    print_word(given, "place", one->place);
    putchar('}');
}

static void print_fault_as_json(const options *given, const dump_report *report, const owners *list)
{
    print_word(given, "fault", report->fault);
    print_word(given, "mistake", report->mistake);
    print_word(given, "caveat", report->caveat);
    if (report->fault_offset != 0) {
        print_place(given, "fault", report->fault_offset);
        print_figure(given, "fault_word", report->fault_word);
        print_word(given, "fault_in", stretch_name(report->fault_in));
    }
    if (report->mistake != NULL) {
        print_place(given, "culprit", report->culprit_offset);
        print_figure(given, "culprit_bytes", report->culprit_bytes);
    }
    if (list->culprit != NULL) {
        print_place(given, "culprit_data", report->culprit_offset + report->culprit.lead);
        print_figure(given, "culprit_data_bytes", report->culprit.size);
        printf(",\n  \"culprit_owner\": ");
        print_json_owner(given, list->culprit);
    }
}

static void print_owners(const options *given, const owners *list)
{
    fputs(given->json        ? ",\n  \"owners\": ["
          : list->count != 0 ? "\nLive bytes by owner\n     bytes     blocks\n"
                             : "",
          stdout);
    for (const owner *one = list->all; one != list->all + list->count; one++)
        if (given->json) {
            fputs(one != list->all ? ",\n  " : "\n  ", stdout);
            print_json_owner(given, one);
        } else if (one->blocks != 0) {
            printf("%10zu %10zu  ", one->bytes, one->blocks);
            print_owner(stdout, one, print_plain_text);
            putchar('\n');
        }
    fputs(given->json ? "]" : "", stdout);
}

/* In JSON, this leaves the heap's object open. */
static void print_report(const options *given, const dump_report *report, const owners *list)
{
    const dump_layout *layout = &report->layout;
    printf(given->json ? "{\n  \"intact\": %s" : "The heap at ",
           report->fault == NULL ? "true" : "false");
    print_place(given, "heap", layout->offset);
    if (given->json) {
        print_fault_as_json(given, report, list);
        printf(",\n  \"end_is_known\": %s", layout->has_end ? "true" : "false");
    } else {
        printf(" in %s is %s%s\n", given->name, report->fault != NULL ? "damaged: " : "intact",
               report->fault != NULL ? report->fault : "");
        if (report->fault != NULL)
            print_fault_as_text(given, report, list);
        puts(layout->has_end ? ""
                             : "Its end is overwritten or not in the file, so the figures stop at "
                               "the bad word.\n");
    }
    print_word(given, "byte_order", layout->big_endian ? "big" : "little");
    print_figure(given, "alignment", layout->engine->alignment);
    print_figure(given, "capacity", layout->has_handle ? layout->handle.size : layout->size);
    print_figure(given, "used_bytes", report->bytes[LIVE]);
    print_figure(given, "free_bytes", report->bytes[FREE]);
    print_figure(given, "overhead_bytes", report->bytes[BOOKKEEPING]);
    print_figure(given, "unreadable_bytes", report->bytes[UNREADABLE]);
    print_figure(given, "live_blocks", report->blocks[LIVE]);
    print_figure(given, "free_blocks", report->blocks[FREE]);
    print_figure(given, "largest_free", report->largest_free);
    print_figure(given, "smallest_free", report->smallest_free);
    if (layout->has_handle) {
        print_word(given, "policy", policy_name((tagheap_policy)layout->handle.policy));
        print_word(given, "state", layout->handle.running != 0 ? "running" : "stopped");
        print_figure(given, "peak_used_bytes", 4 * (uint64_t)(uint32_t)layout->handle.peak_words);
        print_figure(given, "allocations", (uint32_t)layout->handle.allocations);
        print_figure(given, "failed_requests", (uint64_t)layout->handle.failed);
    }
    print_owners(given, list);
    print_dump_map(given, layout);
}

/* The first damaged heap comes first. It is the one that is drawn, and the top level of the JSON. */
static int inspect(const options *given, const dump_image *image, const dump_heaps *found)
{
    static dump_report reports[MAX_HEAPS];
    size_t first = 0;
    bool is_drawn = true;
    for (size_t i = found->count; i-- != 0; first = reports[i].fault != NULL ? i : first)
        if (!examine_dump(&reports[i], &found->heaps[i],
                          given->has_policy ? given->policy : TAGHEAP_BEST_FIT))
            return fprintf(stderr, "%s: %s\n", given->name, strerror(ENOMEM)), EXIT_BAD_INPUT;
    for (size_t i = 0; i < found->count; i++) {
        const dump_report *report = &reports[i == 0 ? first : i - (i <= first)];
        options placed = *given;
        placed.has_address = image->has_address;
        placed.address = report->layout.origin;
        owners list = list_owners(given, report);
        print_report(&placed, report, &list);
        fputs(!given->json            ? (i + 1 != found->count ? "\n" : "")
              : i == 0                ? ",\n  \"other_heaps\": ["
              : i + 1 != found->count ? "},\n"
                                      : "}",
              stdout);
        is_drawn = is_drawn && (i != 0 || given->svg == NULL || draw_dump(&placed, report, &list));
        free_owners(&list);
    }
    fputs(given->json ? "]" : "", stdout);
    print_word(given, "dump", given->json ? given->name : NULL);
    fputs(given->json ? "\n}\n" : "", stdout);
    return !is_drawn                      ? EXIT_BAD_INPUT
           : reports[first].fault != NULL ? EXIT_HEAP_FAULT
                                          : EXIT_COMPLETED;
}

int run_inspect(const options *given)
{
    static dump_image image;
    static dump_heaps found;
    uint8_t *bytes = NULL;
    size_t size = 0;
    dump_hints hints = {given->engine, given->has_address, given->address, given->size};
    char refusal[MAX_PROBLEM] = "";
    int status = EXIT_BAD_INPUT;
    const char *problem = load(given->path, &bytes, &size);
    if (problem == NULL && open_image(&image, bytes, size, &hints, refusal) &&
        find_heaps(&found, &image, &hints, refusal))
        status = inspect(given, &image, &found);
    if (problem != NULL || *refusal != '\0')
        fprintf(stderr, "%s: %s%s\n", given->name,
                found.count != 0 && status != EXIT_BAD_INPUT ? "warning: " : "",
                problem != NULL ? problem : refusal);
    free(bytes);
    return status;
}
