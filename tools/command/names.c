/* binutils reads the program. addr2line gives the names, but the linker leaves the debug information
 * of each function that it has discarded at address 0, over the real code of a device whose flash
 * starts there. For such an address, the symbol table and the other line tables decide. */
#include "names.h"

#include <fcntl.h>
#include <inttypes.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "command.h"

enum { MAX_TEXT = 8192, LARGEST_FUNCTION = 1 << 20 };

/* A return address follows its call, and has bit 0 set in Thumb code. */
static uint64_t inside_the_call(uint64_t address)
{
    return (address | 1) - 2;
}

/* What the tool printed, or NULL. It reads the program as /dev/fd/3, so no path meets its options. */
static FILE *run_tool(const char *prefix, const char *const *words, const char *elf, FILE *input)
{
    char program[64], *argv[8] = {program};
    snprintf(program, sizeof program, "%s%s", prefix, words[0]);
    for (size_t i = 1; words[i] != NULL; i++)
        argv[i] = (char *)words[i];
    FILE *output = tmpfile();
    if (output == NULL || fflush(input) != 0 || lseek(fileno(input), 0, SEEK_SET) != 0)
        return output != NULL ? (fclose(output), NULL) : NULL;
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_adddup2(&files, fileno(input), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&files, fileno(output), STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&files, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_addopen(&files, 3, elf, O_RDONLY, 0);
    pid_t child;
    int status = 1;
    if (posix_spawnp(&child, program, &files, NULL, argv, environ) == 0)
        waitpid(child, &status, 0);
    posix_spawn_file_actions_destroy(&files);
    return status == 0 && fseek(output, 0, SEEK_SET) == 0 ? output : (fclose(output), NULL);
}

/* NULL for the question marks that stand for what addr2line does not know. */
static char *name_in(const char *line)
{
    const char *note = strstr(line, " (discriminator");
    return line[0] != '?' && strstr(line, ":?") == NULL
               ? strndup(line, note != NULL ? (size_t)(note - line) : strcspn(line, "\n"))
               : NULL;
}

static void add_frame(frame_table *table, frame one)
{
    if ((table->count & (table->count - 1)) == 0)
        table->all = resize_or_exit(table->all, 2 * table->count, sizeof one);
    table->all[table->count++] = one;
}

/* Each address is printed, and then a function and a place for each of its frames. */
static void read_frames(frame_table *table, FILE *names, const uint64_t *addresses, size_t count)
{
    char *line = NULL, *place = NULL;
    for (size_t seen = 0, room = 0, place_room = 0; getline(&line, &room, names) > 0;)
        if (strncmp(line, "0x", 2) == 0)
            seen++;
        else if (seen != 0 && seen <= count && getline(&place, &place_room, names) > 0)
            add_frame(table, (frame){addresses[seen - 1], name_in(line), name_in(place)});
    free(line);
    free(place);
}

static size_t first_from(const frame_table *table, uint64_t address)
{
    size_t low = 0;
    for (size_t high = table->count; low != high;)
        if (table->all[(low + high) / 2].address < address)
            low = (low + high) / 2 + 1;
        else
            high = (low + high) / 2;
    return low;
}

/* Whether a frame's call lies from `start` up to `end`. Begin with first_from(table, start). */
static bool is_before(const frame_table *table, size_t i, uint64_t end)
{
    return i < table->count && inside_the_call(table->all[i].address) < end;
}

/* What the line tables of the code that was kept say of each address, and where the others end. */
static uint64_t read_true_places(const frame_table *table, FILE *rows, char **places)
{
    char text[MAX_TEXT], file[MAX_TEXT], number[32], place[MAX_TEXT + 32] = "";
    uint64_t start = 0, address, shadow = 0;
    bool is_discarded = false;
    while (fgets(text, sizeof text, rows) != NULL) {
        char *last_space = strstr(text, "  ");
        // NOLINTNEXTLINE(cert-err34-c): binutils prints no address of over 64 bits
        if (last_space == NULL || sscanf(last_space, "%31s %" SCNx64, number, &address) != 2 ||
            strchr("-0123456789", number[0]) == NULL)
            continue;
        snprintf(file, sizeof file, "%.*s", (int)(last_space - text), text);
        is_discarded = place[0] == '\0' ? address == 0 : is_discarded;
        shadow = is_discarded && address > shadow ? address : shadow;
        for (size_t i = first_from(table, start);
             place[0] != '\0' && !is_discarded && is_before(table, i, address); i++)
            if (inside_the_call(table->all[i].address) >= start && places[i] == NULL)
                places[i] = strdup(place);
        snprintf(place, sizeof place, "%s:%s", file, number);
        if (number[0] == '-') /* the table ends */
            place[0] = '\0';
        start = address;
    }
    return shadow;
}

static void replace(char **text, char *with)
{
    free(*text);
    *text = with;
}

/* The true place, in the folder of the false one if that is of the same file. */
static char *with_folder(const char *wrong, const char *place)
{
    const char *slash = wrong != NULL ? strrchr(wrong, '/') : NULL;
    bool is_same_file = slash != NULL && strncmp(slash + 1, place, strcspn(place, ":") + 1) == 0;
    char *joined = NULL;
    return asprintf(&joined, "%.*s%s", is_same_file ? (int)(slash + 1 - wrong) : 0,
                    is_same_file ? wrong : "", place) >= 0
               ? joined
               : NULL;
}

/* An address below `shadow` keeps one frame, with the symbol's name and the true place. */
static void mend_frames(frame_table *table, FILE *symbols, char **places, uint64_t shadow)
{
    char text[MAX_TEXT], kind;
    uint64_t start, size;
    for (size_t i = 0; is_before(table, i, shadow); i++) {
        replace(&table->all[i].function, NULL);
        replace(&table->all[i].place,
                places[i] != NULL ? with_folder(table->all[i].place, places[i]) : NULL);
    }
    for (int name; symbols != NULL && fgets(text, sizeof text, symbols) != NULL;)
        // NOLINTNEXTLINE(cert-err34-c)
        if (sscanf(text, "%" SCNx64 " %" SCNx64 " %c %n", &start, &size, &kind, &name) == 3 &&
            strchr("TtWw", kind) != NULL)
            for (size_t i = first_from(table, start + 2);
                 is_before(table, i, shadow) && is_before(table, i, start + size); i++)
                replace(&table->all[i].function, name_in(text + name));
    size_t kept = 0;
    for (size_t i = 0; i < table->count; i++)
        if (kept != 0 && is_before(table, i, shadow) &&
            table->all[i].address == table->all[kept - 1].address)
            free(table->all[i].function), free(table->all[i].place);
        else
            table->all[kept++] = table->all[i];
    table->count = kept;
}

static void allow_for_discarded_code(frame_table *table, const char *prefix, const char *elf,
                                     FILE *input)
{
    FILE *rows = run_tool(
        prefix, (const char *[]){"readelf", "-W", "--debug-dump=decodedline", "/dev/fd/3", NULL},
        elf, input);
    if (rows == NULL &&
        (rows = run_tool(
             "", (const char *[]){"readelf", "-W", "--debug-dump=decodedline", "/dev/fd/3", NULL},
             elf, input)) == NULL)
        return;
    char **places = memset(resize_or_exit(NULL, table->count, sizeof *places), 0,
                           table->count * sizeof *places);
    uint64_t shadow = read_true_places(table, rows, places);
    FILE *symbols = run_tool(prefix, (const char *[]){"nm", "-CS", "/dev/fd/3", NULL}, elf, input);
    size_t count = table->count;
    mend_frames(table, symbols, places, shadow);
    for (size_t i = 0; i < count; i++)
        free(places[i]);
    free(places);
    fclose(rows);
    if (symbols != NULL)
        fclose(symbols);
}

static void read_program(frame_table *table, const char *elf, const uint64_t *addresses,
                         size_t count)
{
    static const char *const prefixes[] = {"arm-none-eabi-", "riscv64-unknown-elf-", "", "llvm-",
                                           NULL};
    FILE *input = tmpfile(), *names = NULL;
    for (size_t i = 0; i < count && input != NULL; i++)
        fprintf(input, "0x%" PRIx64 "\n", inside_the_call(addresses[i]));
    const char *const *prefix = prefixes;
    while (
        input != NULL && *prefix != NULL &&
        (names = run_tool(*prefix, (const char *[]){"addr2line", "-afiC", "--exe=/dev/fd/3", NULL},
                          elf, input)) == NULL)
        prefix++;
    if (names == NULL) {
        fprintf(stderr,
                "tagheap: warning: no addr2line could read %s, so owners are shown as addresses; "
                "install binutils, or binutils-arm-none-eabi\n",
                elf);
    } else {
        read_frames(table, names, addresses, count);
        fclose(names);
        if (addresses[0] < LARGEST_FUNCTION)
            allow_for_discarded_code(table, *prefix, elf, input);
    }
    if (input != NULL)
        fclose(input);
}

frame_table name_addresses(const char *elf, const uint64_t *addresses, size_t count)
{
    frame_table table = {0};
    if (elf != NULL && count != 0)
        read_program(&table, elf, addresses, count);
    size_t named = 0;
    for (size_t i = 0; i < table.count; i++)
        named += i == 0 || table.all[i].address != table.all[i - 1].address;
    for (size_t i = named; i < count; i++)
        add_frame(&table, (frame){addresses[i], NULL, NULL});
    return table;
}

const frame *find_frame(const frame_table *table, uint64_t address)
{
    return &table->all[first_from(table, address)];
}

void free_frames(frame_table *table)
{
    for (size_t i = 0; i < table->count; i++) {
        free(table->all[i].function);
        free(table->all[i].place);
    }
    free(table->all);
}
