/* Who allocated the live blocks of a debug build. binutils' addr2line gives the names. */
#include <fcntl.h>
#include <inttypes.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "command.h"

static void collect(void *context, size_t offset, size_t bytes, stretch_kind kind)
{
    owners *list = context;
    dump_record record =
        kind == LIVE && bytes != 0 ? record_in_dump(list->layout, offset, true) : (dump_record){0};
    if (record.lead != 0)
        list->all[list->count++] = (owner){record.owner, record.size, 1, NULL, NULL};
}

static int by_address(const void *left, const void *right)
{
    const owner *one = left, *other = right;
    return (one->address > other->address) - (one->address < other->address);
}

static int by_bytes(const void *left, const void *right)
{
    const owner *one = left, *other = right;
    return one->bytes != other->bytes ? (one->bytes < other->bytes ? 1 : -1)
                                      : by_address(left, right);
}

/* No shell is involved, and the path is no argument of its own, so it is never taken for an option. */
static bool run_addr2line(const char *program, const char *elf, FILE *addresses, FILE *names)
{
    char *argv[] = {(char *)program, "-f", "-C", NULL, NULL};
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_adddup2(&files, fileno(addresses), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&files, fileno(names), STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&files, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    pid_t child;
    int status = 1;
    if (fflush(addresses) == 0 && lseek(fileno(addresses), 0, SEEK_SET) == 0 &&
        asprintf(&argv[3], "--exe=%s", elf) >= 0) {
        if (posix_spawnp(&child, program, &files, NULL, argv, environ) == 0)
            waitpid(child, &status, 0);
        free(argv[3]);
    }
    posix_spawn_file_actions_destroy(&files);
    return status == 0;
}

/* NULL for the question marks that stand for what it does not know. */
static char *next_name(FILE *names)
{
    char line[8192] = "?";
    if (fgets(line, sizeof line, names) == NULL || line[0] == '?')
        return NULL;
    const char *note = strstr(line, " (discriminator");
    return strndup(line, note != NULL ? (size_t)(note - line) : strcspn(line, "\n"));
}

static void name_owners(const options *given, owners *list)
{
    static const char *const programs[] = {"arm-none-eabi-addr2line",
                                           "riscv64-unknown-elf-addr2line", "addr2line",
                                           "llvm-addr2line", NULL};
    FILE *addresses = tmpfile(), *names = addresses != NULL ? tmpfile() : NULL;
    /* An owner is the address after a call, with bit 0 set for Thumb code. */
    for (size_t i = 0; i < list->count && names != NULL; i++)
        fprintf(addresses, "0x%" PRIx64 "\n", (list->all[i].address | 1) - 2);
    const char *const *program = programs;
    while (names != NULL && *program != NULL &&
           !run_addr2line(*program, given->elf, addresses, names))
        program++;
    if (names == NULL || *program == NULL || fseek(names, 0, SEEK_SET) != 0)
        fprintf(stderr,
                "tagheap: warning: no addr2line could read %s, so owners are shown as addresses; "
                "install binutils, or binutils-arm-none-eabi\n",
                given->elf);
    for (size_t i = 0; i < list->count && names != NULL && *program != NULL; i++) {
        list->all[i].function = next_name(names);
        list->all[i].place = next_name(names);
    }
    if (names != NULL)
        fclose(names);
    if (addresses != NULL)
        fclose(addresses);
}

owners list_owners(const options *given, const dump_report *report)
{
    owners list = {calloc(report->records + 1, sizeof(owner)), .layout = &report->layout};
    if (list.all == NULL) {
        perror("tagheap");
        exit(EXIT_BAD_INPUT);
    }
    visit_dump(list.layout, collect, &list);
    if (report->culprit.lead != 0)
        list.all[list.count++].address = report->culprit.owner;
    qsort(list.all, list.count, sizeof(owner), by_address);
    size_t kept = 0;
    for (size_t i = 1; i < list.count; i++) {
        owner one = list.all[i], *last = &list.all[kept];
        if (one.address == last->address)
            *last = (owner){one.address, one.bytes + last->bytes, one.blocks + last->blocks, NULL,
                            NULL};
        else
            list.all[++kept] = one;
    }
    list.count = list.count != 0 ? kept + 1 : 0;
    qsort(list.all, list.count, sizeof(owner), by_bytes);
    for (size_t i = 0; i < list.count && report->culprit.lead != 0; i++)
        list.culprit = list.all[i].address == report->culprit.owner ? &list.all[i] : list.culprit;
    if (given->elf != NULL && list.count != 0)
        name_owners(given, &list);
    return list;
}

void print_owner(FILE *out, const owner *one, void (*print_text)(FILE *, const char *))
{
    if (one->function != NULL)
        print_text(out, one->function);
    else
        fprintf(out, "0x%08" PRIx64, one->address);
    fputs(one->place != NULL ? " at " : "", out);
    print_text(out, one->place != NULL ? one->place : "");
}

void free_owners(owners *list)
{
    for (size_t i = 0; i < list->count; i++) {
        free(list->all[i].function);
        free(list->all[i].place);
    }
    free(list->all);
}
