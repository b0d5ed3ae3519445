/* tagheap inspect */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "owners.h"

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
    char name[32];
    if (given->json) {
        snprintf(name, sizeof name, "%soffset", key);
        json_number(name, offset);
        snprintf(name, sizeof name, "%saddress", key);
        if (given->has_address)
            json_address(name, given->address + offset);
    } else if (given->has_address) {
        printf("0x%08" PRIx64 " (offset %zu)", given->address + offset, offset);
    } else {
        printf("offset %zu", offset);
    }
}

static void print_suspect_as_text(const options *given, const dump_report *report,
                                  const owners *list, const dump_suspect *block)
{
    printf(report->has_culprit ? "The block that made this %s, the likely culprit, is at "
                               : "A candidate, for this %s, is at ",
           block->mistake);
    print_place(given, "", block->offset + block->record.lead);
    printf(", with %zu bytes.\n", block->record.lead != 0 ? block->record.size : block->bytes);
    if (block->record.lead != 0) {
        printf("It was allocated by ");
        print_owner(stdout, list, &block->record.owner, ",\n    ", print_plain_text);
        printf(given->elf != NULL ? ".\n" : ". For names, give the program with --elf.\n");
    }
    if (block->is_stack) {
        printf("It is the stack of task ");
        print_plain_text(stdout, block->stack_of);
        printf(report->has_culprit ? ", and that stack overflowed.\n"
                                   : ", so most likely that stack overflowed.\n");
    }
}

static void print_fault_as_text(const options *given, const dump_report *report, const owners *list)
{
    if (report->fault_offset != 0) {
        printf("The bad word is at ");
        print_place(given, "", report->fault_offset);
        printf(", and holds 0x%08" PRIx32 ".\n%s", report->fault_word,
               report->fault_in == FREE && !report->has_culprit
                   ? "It lies in a free block, so suspect a write after free.\n"
                   : "");
    }
    for (size_t i = 0; i < report->suspect_count; i++)
        print_suspect_as_text(given, report, list, &report->suspects[i]);
    if (report->caveat != NULL)
        puts(report->caveat);
    if (!report->has_culprit)
        printf("The evidence names no culprit.\n");
    if (!given->has_address)
        printf("For the device's addresses, give that of the file's first byte with --address.\n");
}

/* The culprit's fields lie in the heap's own object, so their names have a prefix. */
static void print_suspect_as_json(const options *given, const owners *list,
                                  const dump_suspect *block, const char *prefix)
{
    char key[32];
    json_text("mistake", block->mistake);
    json_text("stack_of", block->is_stack ? block->stack_of : NULL);
    print_place(given, prefix, block->offset);
    snprintf(key, sizeof key, "%sbytes", prefix);
    json_number(key, block->bytes);
    if (block->record.lead == 0)
        return;
    snprintf(key, sizeof key, "%sdata_", prefix);
    print_place(given, key, block->offset + block->record.lead);
    snprintf(key, sizeof key, "%sdata_bytes", prefix);
    json_number(key, block->record.size);
    snprintf(key, sizeof key, "%sserial", prefix);
    json_size(key, block->record.serial);
    snprintf(key, sizeof key, "%sowner", prefix);
    print_json_owner(key, list, &block->record.owner);
}

static void print_fault_as_json(const options *given, const dump_report *report, const owners *list)
{
    json_text("fault", report->fault);
    json_text("caveat", report->caveat);
    if (report->fault_offset != 0) {
        print_place(given, "fault_", report->fault_offset);
        json_number("fault_word", report->fault_word);
        json_text("fault_in", stretch_name(report->fault_in));
    }
    if (report->has_culprit)
        print_suspect_as_json(given, list, &report->suspects[0], "culprit_");
    json_array("candidates");
    for (size_t i = 0; i < report->suspect_count && !report->has_culprit; i++) {
        json_object(NULL);
        print_suspect_as_json(given, list, &report->suspects[i], "");
        json_end();
    }
    json_end();
}

static void print_report(const options *given, const dump_report *report, const owners *list)
{
    const dump_layout *layout = &report->layout;
    if (given->json) {
        json_bool("intact", report->fault == NULL);
        print_place(given, "heap_", layout->offset);
        print_fault_as_json(given, report, list);
        json_bool("end_is_known", layout->has_end);
        json_bool("perhaps_stale", layout->may_be_stale);
    } else {
        printf("The heap at ");
        print_place(given, "", layout->offset);
        printf(" in %s is %s%s\n", given->name, report->fault != NULL ? "damaged: " : "intact",
               report->fault != NULL ? report->fault : "");
        if (layout->may_be_stale)
            puts("It is perhaps stale, as one that a boot loader left: another heap has its handle "
                 "in the dump, and this one has none.");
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
    print_owner_tables(given, list);
    print_dump_map(given, layout);
}

/* Damaged heaps come before intact ones, and any that may be stale come last. */
static int by_interest(const void *left, const void *right)
{
    const dump_report *one = left, *other = right;
    int order = 2 * (one->layout.may_be_stale - other->layout.may_be_stale) + (one->fault == NULL) -
                (other->fault == NULL);
    return order != 0 ? order : one->layout.offset > other->layout.offset ? 1 : -1;
}

/* NULL unless the options ask for what these heaps cannot have. */
static const char *misuse_of_options(const options *given, const dump_report *reports, size_t count)
{
    size_t numbered = 0, live = 0;
    for (size_t i = 0; i < count; i++) {
        numbered += reports[i].numbered_records;
        live += reports[i].blocks[LIVE];
    }
    return (given->has_mark || given->by_task) && numbered == 0 && live != 0
               ? "its blocks have no serial numbers or tasks; those need TAGHEAP_DEBUG, in version "
                 "1.3.0 or later"
               : NULL;
}

/* The first heap is the one that is drawn, the top level of the JSON, and that of the exit status. */
static int inspect(const options *given, const dump_image *image, const dump_heaps *found)
{
    static dump_report reports[MAX_HEAPS];
    const char *problem = NULL;
    bool is_drawn = true;
    for (size_t i = 0; i < found->count; i++)
        if (!examine_dump(&reports[i], &found->heaps[i],
                          given->has_policy ? given->policy : TAGHEAP_BEST_FIT))
            problem = strerror(ENOMEM);
    if (problem != NULL || (problem = misuse_of_options(given, reports, found->count)) != NULL)
        return fprintf(stderr, "%s: %s\n", given->name, problem), EXIT_BAD_INPUT;
    qsort(reports, found->count, sizeof *reports, by_interest);
    for (size_t i = 0; i < found->count; i++) {
        options placed = *given;
        placed.has_address = image->has_address;
        placed.address = reports[i].layout.origin;
        owners list = list_owners(given, &reports[i]);
        if (given->json)
            json_object(NULL);
        else if (i != 0)
            putchar('\n');
        print_report(&placed, &reports[i], &list);
        if (given->json && i == 0)
            json_text("dump", given->name), json_array("other_heaps");
        else if (given->json)
            json_end();
        is_drawn =
            is_drawn && (i != 0 || given->svg == NULL || draw_dump(&placed, &reports[i], &list));
        free_owners(&list);
    }
    if (given->json)
        json_end(), json_end();
    return !is_drawn ? EXIT_BAD_INPUT : reports[0].fault != NULL ? EXIT_HEAP_FAULT : EXIT_COMPLETED;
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
