#include <ctype.h>
#include <errno.h>
#include <getopt.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "command.h"

static const char help[] =
    "Size a heap from an allocation trace, or examine one that was dumped from a device.\n"
    "\n"
    "usage: tagheap size TRACE         a safe size for each policy\n"
    "       tagheap replay TRACE       replay with the checker, and print statistics\n"
    "       tagheap worst-case TRACE   a size for any order of calls\n"
    "       tagheap worst-case --live BYTES --smallest BYTES --largest BYTES\n"
    "       tagheap inspect DUMP       find and check each heap in a dump of RAM\n"
    "\n"
    "TRACE is a .rep file (\"a ID SIZE\", \"r ID SIZE\", \"f ID\"), or a log of tagheap's "
    "recorder,\n"
    "mtrace, Valgrind, ltrace, Mbed or a serial port; at most 100,000,000 lines. - is standard\n"
    "input. BYTES is such as 4096, 0x1000, 64K or 1.5M, up to 4 GiB less 64K.\n"
    "\n"
    "  --policy P      first, best, worst, segregated or bounded (replay: first; size: all)\n"
    "  --alignment N   8, as on most 32-bit firmware, or 16 (the default, unless the file says)\n"
    "  --json          print the result as JSON\n"
    "  --help, --version\n"
    "replay:\n"
    "  --size BYTES    the region's size, from 336 (default: the first power of two that is "
    "enough)\n"
    "  --map           print the memory map at the peak, or where an allocation fails\n"
    "  --at LINE       print the memory map after that line of the trace\n"
    "  --svg FILE      draw the heap over time\n"
    "inspect:\n"
    "  DUMP is raw bytes, Intel HEX, S-records or an ELF core file.\n"
    "  --address HEX   where a raw file starts on the device\n"
    "  --elf FILE      the program, for the names of a debug build's owners\n"
    "  --since N       list only the blocks made after the mark N\n"
    "  --by WHAT       group the live bytes by owner (the default) or by task\n"
    "  --size BYTES    the region's size, if the dump does not show it\n"
    "  --svg FILE      draw the region\n"
    "\n"
    "Exit status: 0 all is well; 1 an allocation failed, or no size is safe;\n"
    "2 a bad option, input or output file; 3 the checker found a fault.\n";

static const struct option known[] = {
    {"policy", required_argument, NULL, 'p'},
    {"alignment", required_argument, NULL, 'l'},
    {"size", required_argument, NULL, 's'},
    {"at", required_argument, NULL, 'a'},
    {"svg", required_argument, NULL, 'g'},
    {"map", no_argument, NULL, 'm'},
    {"json", no_argument, NULL, 'j'},
    {"help", no_argument, NULL, 'h'},
    {"version", no_argument, NULL, 'v'},
    {"address", required_argument, NULL, 'd'},
    {"live", required_argument, NULL, 'L'},
    {"smallest", required_argument, NULL, 'S'},
    {"largest", required_argument, NULL, 'G'},
    {"elf", required_argument, NULL, 'e'},
    {"since", required_argument, NULL, 'n'},
    {"by", required_argument, NULL, 'b'},
    {0},
};

/* With the letters of the options that each takes. */
static const struct {
    const char *name, *letters;
} commands[COMMANDS] = {
    [REPLAY] = {"replay", "pljsagm"},
    [SIZE] = {"size", "plj"},
    [WORST_CASE] = {"worst-case", "pljLSG"},
    [INSPECT] = {"inspect", "pljsgmdenb"},
};

__attribute__((format(printf, 1, 2))) _Noreturn static void mistake(const char *format, ...)
{
    va_list args;
    va_start(args, format);
    fputs("tagheap: ", stderr);
    vfprintf(stderr, format, args);
    fputs("\nTry 'tagheap --help'.\n", stderr);
    va_end(args);
    exit(EXIT_BAD_INPUT);
}

/* As in a linker script, and with a fraction or a unit such as KiB too. Negative if it is none. */
static long double parse_number(const char *text)
{
    static const char units[] = "KMG";
    char *end;
    size_t digits = strspn(text, "0123456789abcdefABCDEF");
    bool has_h = digits != 0 && strcasecmp(text + digits, "h") == 0;
    bool is_hex = has_h || strncasecmp(text, "0x", 2) == 0;
    errno = 0;
    long double number = is_hex ? (long double)strtoull(text, &end, 16) : strtold(text, &end);
    if (end == text || errno != 0 || (!is_hex && end != text + strspn(text, "0123456789.")))
        return -1;
    end += *end == ' ' || has_h;
    const char *unit = *end != '\0' ? strchr(units, toupper((unsigned char)*end)) : NULL;
    if (unit != NULL) {
        number *= (long double)(1 << 10 * (unit - units + 1));
        end += tolower((unsigned char)end[1]) == 'i' ? 2 : 1;
    }
    return *end == '\0' || strcasecmp(end, "B") == 0 ? number : -1;
}

static size_t parse_size(const char *option, const char *text, unsigned least)
{
    long double bytes = parse_number(text);
    if (bytes < 0)
        mistake("%s \"%s\" is not a size such as 4096, 0x1000, 64K or 1.5M", option, text);
    if (bytes < least || bytes > TAGHEAP_MAX_REGION)
        mistake("%s %s is not between %u and %u bytes", option, text, least, TAGHEAP_MAX_REGION);
    return (size_t)bytes;
}

static uint64_t parse_line_number(const char *text)
{
    char *end;
    errno = 0;
    uint64_t line = strtoull(text, &end, 10);
    if (!isdigit((unsigned char)text[0]) || *end != '\0' || errno != 0 || line == 0)
        mistake("--at \"%s\" is not a line number", text);
    return line;
}

static uint32_t parse_mark(const char *text)
{
    char *end;
    uint64_t mark = strtoull(text, &end, strncasecmp(text, "0x", 2) == 0 ? 16 : 10);
    if (!isdigit((unsigned char)text[0]) || *end != '\0' || mark > UINT32_MAX)
        mistake("--since \"%s\" is not a number that tagheap_libc_mark can give", text);
    return (uint32_t)mark;
}

/* Without its 0x, 20000000 could be meant either way. */
static uint64_t parse_address(const char *text)
{
    long double address = parse_number(text);
    if (address < 0 || address > (long double)UINT64_MAX ||
        (address != 0 && text[strspn(text, "0123456789")] == '\0'))
        mistake("--address \"%s\" is not an address such as 0x20000400", text);
    return (uint64_t)address;
}

static const char *parse_elf(const char *path)
{
    char magic[5] = "";
    FILE *file = fopen(path, "rb");
    if (file == NULL || fread(magic, 1, 4, file) != 4 || strcmp(magic, "\177ELF") != 0)
        mistake("--elf %s: %s", path, file == NULL ? strerror(errno) : "this is not an ELF file");
    fclose(file);
    return path;
}

static void take_option(options *given, int letter, const char *argument)
{
    switch (letter) {
    case 'p':
        given->has_policy = parse_policy(optarg, &given->policy);
        if (!given->has_policy)
            mistake("--policy \"%s\" is not first, best, worst, segregated or bounded", optarg);
        break;
    case 'l':
        if (strcmp(optarg, "8") != 0 && strcmp(optarg, "16") != 0)
            mistake("--alignment \"%s\" is not 8 or 16", optarg);
        given->engine = optarg[0] == '8' ? &engine_8 : &engine_16;
        break;
    case 's':
        given->size = parse_size("--size", optarg, TAGHEAP_MIN_REGION);
        break;
    case 'L':
        given->most.live = parse_size("--live", optarg, 1);
        break;
    case 'S':
        given->most.smallest = parse_size("--smallest", optarg, 1);
        break;
    case 'G':
        given->most.largest = parse_size("--largest", optarg, 1);
        break;
    case 'd':
        given->address = parse_address(optarg);
        given->has_address = true;
        break;
    case 'e':
        given->elf = parse_elf(optarg);
        break;
    case 'n':
        given->mark = parse_mark(optarg);
        given->has_mark = true;
        break;
    case 'b':
        given->by_task = strcmp(optarg, "task") == 0;
        if (!given->by_task && strcmp(optarg, "owner") != 0)
            mistake("--by \"%s\" is not owner or task", optarg);
        break;
    case 'a':
        given->at_line = parse_line_number(optarg);
        given->map = true;
        break;
    case 'm':
        given->map = true;
        break;
    case 'g':
        given->svg = optarg;
        break;
    case 'j':
        given->json = true;
        break;
    case 'h':
        fputs(help, stdout);
        exit(EXIT_COMPLETED);
    case 'v':
        puts("tagheap " TAGHEAP_VERSION);
        exit(EXIT_COMPLETED);
    case ':':
        mistake("%s needs a value", argument);
    default:
        mistake("unknown option %s", argument);
    }
}

static bool is_the_input(const char *output, const char *path)
{
    struct stat in;
    struct stat out;
    return (strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, &in) : stat(path, &in)) == 0 &&
           stat(output, &out) == 0 && S_ISREG(in.st_mode) && in.st_dev == out.st_dev &&
           in.st_ino == out.st_ino;
}

static command_name parse_command(const char *text, const bool *used)
{
    int command = 0;
    while (command < COMMANDS && (text == NULL || strcmp(text, commands[command].name) != 0))
        command++;
    if (text == NULL)
        mistake("give a command: size, replay, worst-case or inspect");
    if (command == COMMANDS)
        mistake("unknown command \"%s\"; it is size, replay, worst-case or inspect", text);
    for (const struct option *option = known; option->name != NULL; option++)
        if (used[option->val] && strchr(commands[command].letters, option->val) == NULL)
            mistake("--%s does not go with %s", option->name, text);
    return (command_name)command;
}

static void check_demand(const demand *most, int files)
{
    if (files != 0 || most->live == 0 || most->smallest == 0 || most->largest == 0)
        mistake("worst-case takes a trace, or all of --live, --smallest and --largest");
    if (most->smallest > most->largest || most->largest > most->live)
        mistake("--smallest must not be above --largest, nor that above --live");
}

options parse_options(int argc, char **argv)
{
    options given = {.policy = TAGHEAP_FIRST_FIT};
    bool used[128] = {0};
    for (int letter; (letter = getopt_long(argc, argv, ":h", known, NULL)) != -1;) {
        take_option(&given, letter, argv[optind - 1]);
        used[letter] = true;
    }
    given.command = parse_command(argv[optind], used);
    int files = argc - optind - 1;
    if (given.command == WORST_CASE && (files == 0 || used['L'] || used['S'] || used['G'])) {
        check_demand(&given.most, files);
        return given;
    }
    if (files != 1)
        mistake("%s takes one %s, and was given %d", argv[optind],
                given.command == INSPECT ? "dump" : "trace", files);
    given.path = argv[optind + 1];
    given.name = strcmp(given.path, "-") == 0 ? "<stdin>" : given.path;
    if (given.svg != NULL && (is_the_input(given.svg, given.path) ||
                              (given.elf != NULL && is_the_input(given.svg, given.elf))))
        mistake("--svg %s would overwrite the input", given.svg);
    return given;
}
