/* tagheap inspect */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "command.h"

static const char too_large[] = "it is larger than any region";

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

static void print_place(const options *given, size_t offset)
{
    if (given->has_address)
        printf("0x%08" PRIx64 " (offset %zu)", given->address + offset, offset);
    else
        printf("offset %zu", offset);
}

static void print_fault_as_text(const options *given, const dump_report *report)
{
    printf("%s is damaged: %s\n", given->name, tagheap_status_text(report->fault));
    if (report->fault_offset == 0)
        return;
    printf("The bad word is at ");
    print_place(given, report->fault_offset);
    printf(", and holds 0x%08" PRIx32 ".\n", report->fault_word);
    if (report->fault_in == FREE)
        printf("It lies in a free block, so suspect a write after free.\n");
    if (report->culprit_offset != 0) {
        printf("The live block just before it%s is at ",
               report->fault_in == FREE ? "" : ", the likely culprit,");
        print_place(given, report->culprit_offset);
        printf(", with %zu bytes.\n", report->culprit_bytes);
    } else {
        printf("No live block lies before it.\n");
    }
    if (!given->has_address)
        printf("For the device's addresses, give the region's with --address.\n");
}

static void print_json_place(const options *given, const char *key, size_t offset)
{
    printf(",\n  \"%s_offset\": %zu", key, offset);
    if (given->has_address)
        printf(",\n  \"%s_address\": \"0x%08" PRIx64 "\"", key, given->address + offset);
}

static void print_fault_as_json(const options *given, const dump_report *report)
{
    printf(",\n  \"fault\": ");
    print_json_string(stdout, tagheap_status_text(report->fault));
    if (report->fault_offset != 0) {
        print_json_place(given, "fault", report->fault_offset);
        print_figure(given, "fault_word", report->fault_word);
        printf(",\n  \"fault_in\": \"%s\"", stretch_name(report->fault_in));
    }
    if (report->culprit_offset != 0) {
        print_json_place(given, "culprit", report->culprit_offset);
        print_figure(given, "culprit_bytes", report->culprit_bytes);
    }
}

static void print_report(const options *given, const dump_report *report)
{
    const char *order = report->layout.big_endian ? "big" : "little";
    bool sound = report->fault == TAGHEAP_OK;
    if (given->json) {
        printf("{\n  \"dump\": ");
        print_json_string(stdout, given->name);
        printf(",\n  \"intact\": %s,\n  \"byte_order\": \"%s\"", sound ? "true" : "false", order);
        if (!sound)
            print_fault_as_json(given, report);
    } else {
        if (sound)
            printf("%s is intact\n", given->name);
        else
            print_fault_as_text(given, report);
        printf("\nbyte order%24s\n", order);
    }
    print_figure(given, "alignment", report->layout.engine->alignment);
    print_figure(given, "capacity", report->layout.size);
    print_figure(given, "used_bytes", report->bytes[LIVE]);
    print_figure(given, "free_bytes", report->bytes[FREE]);
    print_figure(given, "overhead_bytes", report->bytes[BOOKKEEPING]);
    print_figure(given, "unreadable_bytes", report->bytes[UNREADABLE]);
    print_figure(given, "live_blocks", report->blocks[LIVE]);
    print_figure(given, "free_blocks", report->blocks[FREE]);
    print_figure(given, "largest_free", report->largest_free);
    print_figure(given, "smallest_free", report->smallest_free);
    print_dump_map(given, &report->layout);
    if (given->json)
        printf("\n}\n");
}

static int inspect(const options *given, const dump_layout *layout, size_t file_size)
{
    dump_report report;
    if (!examine_dump(&report, layout, given->has_policy ? given->policy : TAGHEAP_BEST_FIT)) {
        fprintf(stderr, "%s: %s\n", given->name, strerror(ENOMEM));
        return EXIT_BAD_INPUT;
    }
    if (layout->size < file_size)
        fprintf(stderr, "%s: warning: the heap ends after %zu of the dump's %zu bytes\n",
                given->name, layout->size, file_size);
    print_report(given, &report);
    if (given->svg != NULL && !draw_dump(given, &report))
        return EXIT_BAD_INPUT;
    return report.fault == TAGHEAP_OK ? EXIT_COMPLETED : EXIT_HEAP_FAULT;
}

int run_inspect(const options *given)
{
    uint8_t *bytes = NULL;
    size_t size = 0;
    dump_hints hints = {given->engine, given->has_address, given->address, given->size};
    dump_layout layout;
    char refusal[MAX_PROBLEM];
    int status = EXIT_BAD_INPUT;
    const char *problem = load(given->path, &bytes, &size);
    if (problem == NULL && find_layout(&layout, bytes, size, &hints, refusal))
        status = inspect(given, &layout, size);
    else
        fprintf(stderr, "%s: %s\n", given->name, problem != NULL ? problem : refusal);
    free(bytes);
    return status;
}
